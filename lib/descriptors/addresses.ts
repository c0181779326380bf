// Descriptors for strings that name something on a network.
import { defineScalar, type DescriptorClass } from "../core/descriptor/define";

/** What `URL` would take although it is a slip: white space, `localhost:3000`, `a:1,b:2`, `C:\data`. */
const NOT_A_URL = /\s|[^!-~\xa1-\uffff]|^[\w.-]+:\d{1,5}(?:[/,]|$)|^[a-z]:/i;

/** The schemes whose URLs have exactly one host. */
const WEB_SCHEME = /^(?:https?|wss?|ftp|file):/i;

function parsesAsUrl(text: string): boolean {
  try {
    return !!new URL(text);
  } catch {
    return false;
  }
}

/** A database's URL may list several hosts, or none where a socket is named further on. `URL` takes neither. */
function isDatabaseUrl(text: string): boolean {
  const [start, scheme, authority] = /^([a-z][a-z\d+.-]*):\/\/([^/?#]*)/i.exec(text) ?? [];
  if (start === undefined || WEB_SCHEME.test(text)) return false;
  const hosts = authority!.slice(authority!.lastIndexOf("@") + 1);
  if (/^(?::\d{1,5})?$/.test(hosts)) return text.length > start.length;
  return hosts.split(",").every((host) => host !== "" && parsesAsUrl(`${scheme}://${host}`));
}

const isUrl = (value: unknown): value is string =>
  typeof value === "string" && !NOT_A_URL.test(value) && (parsesAsUrl(value) || isDatabaseUrl(value));

/** A string that is an absolute URL, of any scheme. It is stored as given. */
export const Url: DescriptorClass<[], string> = /* @__PURE__ */ defineScalar("Url", () => ({
  kind: "string",
  code: "pattern",
  rule: "must be an absolute URL",
  test: isUrl,
  jsonSchema: { type: "string" },
}));
