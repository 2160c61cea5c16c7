/** Whether following a link cannot run code. Browsers pass over spaces and control characters in a scheme. */
export function isSafeLink(link: string): boolean {
  return !/^(\w*script|data|blob|vnd\.sun\.star\.\w+|macro|service|slot|\.uno):/i.test(
    link.replace(/[\p{Cc}\s]/gu, ""),
  );
}
