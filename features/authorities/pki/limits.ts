/** Counting the leaf and the anchor. */
export const MAX_PATH_CERTIFICATES = 10;
export const MAX_SIGNATURE_CHECKS = 64;

/** For serial and list numbers. RFC 5280 allows 20, which some authorities exceed. */
export const MAX_NUMBER_BYTES = 64;
export const MAX_IDENTIFIER_LENGTH = 512;

/** How far ahead of ours an authority's clock may be. */
export const CLOCK_SKEW_SECONDS = 300;
/** How long an OCSP answer that names no next update is current. */
export const OCSP_DEFAULT_LIFETIME_SECONDS = 300;
export const MAX_OCSP_ANSWER_BYTES = 64 * 1024;
export const MAX_OCSP_CERTIFICATES = 8;
