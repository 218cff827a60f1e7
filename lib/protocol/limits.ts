export const MAX_BODY_BYTES = 64 * 1024;

export const MIN_PASSWORD_LENGTH = 8;
export const MAX_PASSWORD_LENGTH = 256;

export const MAX_KEYS = 10;
export const MAX_KEY_NAME_LENGTH = 60;
export const RENEWAL_NOTICE_DAYS = 30;

/** Unless a setting says otherwise. */
export const DEFAULTS = {
  nonceLifetimeSeconds: 300,
  challengesPerMinute: 10,
  certificateDays: 365,
};

export const FRESH_PROOF_SECONDS = 10 * 60;
export const HELD_FILE_SECONDS = 30 * 60;

export const RECOVERY_CODE_COUNT = 10;
