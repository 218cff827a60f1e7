// use-intl takes these from React, for messages with markup. No refusal has any.
export const isValidElement = (): boolean => false;
export const cloneElement = undefined;
