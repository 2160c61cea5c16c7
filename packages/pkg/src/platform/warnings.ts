/** For callers that give no `onWarning`. Node prints it on stderr. */
export function emitWarning(message: string): void {
  process.emitWarning(message, "OdfWarning");
}
