export {
  CertificateExpiredError,
  ECPAuthError,
  InvalidCertificateError,
  InvalidSignatureError,
  NonceExpiredError,
  NonceNotFoundError,
  ThrottledError,
  type ErrorCode,
} from "@/lib/protocol/errors";
