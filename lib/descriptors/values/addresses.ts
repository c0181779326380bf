// Descriptors for strings that identify something: URLs, email and IP addresses, and UUIDs.
import { define, type DescriptorClass } from "../../core/descriptor/define";
import { demand } from "../../core/errors";
import type { FullDefinition } from "../../core/model";
import { isPlain } from "../../core/values";

/** What `URL` would take although it is a slip: white space, `localhost:3000`, `a:1,b:2`, `C:\data`. */
const NOT_A_URL = /\s|[^!-~\xa1-\uffff]|^[\w.-]+:\d{1,5}(?:\/|$|,[a-z]|,[\w.-]+:)|^[a-z]:/i;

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

/** Far more than any name server takes. `URL` needs quadratic time for a host that is not in ASCII. */
const MAX_HOST_LENGTH = 2048;

function hasEndlessHost(text: string): boolean {
  if (text.length <= MAX_HOST_LENGTH || !WEB_SCHEME.test(text)) return false;
  const authority = /^\w+:[/\\]*([^/\\?#]*)/.exec(text)![1]!;
  return authority.length - authority.lastIndexOf("@") > MAX_HOST_LENGTH;
}

/** A database's URL may have spaces in a file's name or a driver's. One before a comment or a second URL is a slip. */
function withSpacesEscaped(text: string): string {
  const start = text.includes(" ") && !WEB_SCHEME.test(text) && /^[a-z][a-z\d+.-]*:\/\/[^/?#]*/i.exec(text)?.[0];
  if (!start || / (?:$|[#;]|[a-z][a-z\d+.-]*:\/\/)/i.test(text)) return text;
  return start + text.slice(start.length).replaceAll(" ", "%20");
}

function isUrl(value: unknown): value is string {
  if (typeof value !== "string" || hasEndlessHost(value)) return false;
  const text = withSpacesEscaped(value);
  return !NOT_A_URL.test(text) && (parsesAsUrl(text) || isDatabaseUrl(text));
}

/** What `Url` takes. */
export interface UrlOptions {
  /** The schemes to accept, in any letter case: `["https"]`. A driver is part of one: "postgresql+asyncpg". */
  schemes?: readonly string[] | undefined;
}

function schemesOf(options: UrlOptions): string[] | undefined {
  const known = isPlain(options) && Object.keys(options).every((key) => key === "schemes");
  demand(known, "Url", "the option schemes", options);
  const { schemes } = options;
  if (schemes === undefined) return undefined;
  const isScheme = (scheme: unknown): boolean => typeof scheme === "string" && /^[a-z][a-z\d+.-]*$/i.test(scheme);
  demand(
    Array.isArray(schemes) && schemes.length > 0 && schemes.every(isScheme),
    "Url",
    'schemes like ["https"]',
    schemes,
  );
  return schemes.map((scheme: string) => scheme.toLowerCase());
}

/** A string that is an absolute URL, of any scheme or of the given ones. It is stored as given. */
export const Url: DescriptorClass<[options?: UrlOptions], string> = /* @__PURE__ */ define(
  "Url",
  (options: UrlOptions = {}) => {
    const schemes = schemesOf(options);
    return {
      kind: "string",
      code: "pattern",
      rule: `must be an absolute URL${schemes ? ` with the scheme ${schemes.join(" or ")}` : ""}`,
      params: { format: "url", ...(schemes && { schemes }) },
      test: (value) => isUrl(value) && (!schemes || schemes.includes(value.slice(0, value.indexOf(":")).toLowerCase())),
      jsonSchema: { type: "string", ...(schemes && { pattern: `^(${schemes.map(inAnyCase).join("|")}):` }) },
    };
  },
  1,
);

/** A pattern for a scheme. JSON Schema has no flag for letter case. */
const inAnyCase = (scheme: string): string =>
  scheme.replace(/[a-z+.]/g, (found) => (/[+.]/.test(found) ? `[${found}]` : `[${found}${found.toUpperCase()}]`));

function formatted(noun: string, format: string, test: (text: string) => boolean): FullDefinition {
  return {
    kind: "string",
    code: "pattern",
    rule: `must be ${noun}`,
    params: { format },
    test: (value) => typeof value === "string" && test(value),
    jsonSchema: { type: "string", format },
  };
}

function isEmail(text: string): boolean {
  // The lengths are those of RFC 5321. They also bound the work of the patterns.
  const [local = "", domain = "", more] = text.length > 254 ? [] : text.split("@");
  const labels = domain.split(".");
  return (
    more === undefined &&
    local.length <= 64 &&
    local.split(".").every((word) => /^[\w!#$%&'*+/=?^`{|}~-]+$/.test(word)) &&
    labels.length > 1 &&
    labels.every((label) => /^(?!-)[a-z\d-]{1,63}(?<!-)$/i.test(label)) &&
    /^[a-z].*[a-z\d]$/i.test(labels.at(-1)!)
  );
}

/** An email address in ASCII, without a display name, whose domain has a dot. It is stored as given. */
export const Email: DescriptorClass<[], string> = /* @__PURE__ */ define("Email", () =>
  formatted("an email address", "email", isEmail),
);

/** A UUID of any version, with its hyphens, in either letter case. It is stored as given. */
export const Uuid: DescriptorClass<[], string> = /* @__PURE__ */ define("Uuid", () =>
  formatted("a UUID", "uuid", (text) => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text)),
);

/** A leading zero is refused, since some programs read it as octal. */
const isIpv4 = (text: string): boolean => /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/.test(text);

function isIpv6(text: string): boolean {
  if (text.length > 45) return false;
  const tail = text.slice(text.lastIndexOf(":") + 1);
  const halves = (isIpv4(tail) ? `${text.slice(0, -tail.length)}0:0` : text).split("::");
  const groups = halves.flatMap((half) => (half ? half.split(":") : []));
  const complete = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return complete && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

/** An IPv4 or IPv6 address, without a prefix length or zone. `{ version: 4 }` or 6 takes one kind alone. */
export const IpAddress: DescriptorClass<[options?: { version?: 4 | 6 }], string> = /* @__PURE__ */ define(
  "IpAddress",
  (options: unknown = {}) => {
    const isVersion = ([key, value]: [string, unknown]): boolean => key === "version" && (value === 4 || value === 6);
    demand(isPlain(options) && Object.entries(options).every(isVersion), "IpAddress", "{ version: 4 } or 6", options);
    if (options.version === 4) return formatted("an IPv4 address", "ipv4", isIpv4);
    if (options.version === 6) return formatted("an IPv6 address", "ipv6", isIpv6);
    return {
      ...formatted("an IP address", "ip", (text) => isIpv4(text) || isIpv6(text)),
      jsonSchema: { type: "string", anyOf: [{ format: "ipv4" }, { format: "ipv6" }] },
    };
  },
  1,
);
