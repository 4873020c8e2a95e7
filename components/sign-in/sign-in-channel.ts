const name = 'strata:signed-in';

/** Tells the console's other tabs in this browser that a user has signed in. */
export function announceSignIn(): void {
  const channel = new BroadcastChannel(name);
  channel.postMessage(null);
  channel.close();
}

/** Returns a function that removes the listener. */
export function onSignInElsewhere(listener: () => void): () => void {
  const channel = new BroadcastChannel(name);
  channel.addEventListener('message', listener);
  return () => channel.close();
}
