/** What stands before the host of an address. The `git@` of SSH is no secret. */
const LOGIN = /(?<=\b[a-z][\w+]*:(?:\/\/|\\\/\\\/))(?!git@)[^\s/\\"'?#]+@/gi;
const SECRET_PARAMETER =
  /(?<=\bhttps?:[^\s"']*[?&][\w-]*(?:token|key|secret|password|signature|sig|auth|credential)=)[^\s"'&#]+/gi;

/** A tool finds the login again in its user's settings. */
export function withoutLogins(text: string): string {
  return text.replace(LOGIN, "");
}

export function withoutCredentials(text: string): string {
  return withoutLogins(text).replace(SECRET_PARAMETER, "…");
}

export function holdsCredential(text: string): boolean {
  return withoutCredentials(text) !== text;
}
