let channel: BroadcastChannel | undefined;

/** One for each document, since a channel does not hear itself. */
export function otherTabs(): BroadcastChannel {
  return (channel ??= new BroadcastChannel("ecp-sign-in"));
}

/** Says that the browser's sign-in may have changed. Each tab asks the server for itself. */
export function tellOtherTabs(): void {
  otherTabs().postMessage(null);
}
