// @peculiar/x509 throws on import unless this polyfill has run, so it is imported only here.
import "reflect-metadata";

export * from "@peculiar/x509";
