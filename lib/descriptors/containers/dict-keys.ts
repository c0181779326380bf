// The keys of a `Dict` that has a descriptor for them.
import { absorb } from "../../core/check/attempt";
import { accepts, check } from "../../core/check/check";
import { newCollector, within } from "../../core/check/context";
import { report, stopped } from "../../core/check/issues";
import { partsOf } from "../../core/check/structure";
import { misuse } from "../../core/errors";
import type { AnyDescriptor, Context } from "../../core/model";
import { SECRET } from "../../core/show";

/** Whether a descriptor names numbers or booleans among its values. */
export const takesScalarKeys = (descriptor: AnyDescriptor): boolean =>
  partsOf(descriptor).some(({ definition: { kind, options = [] } }) =>
    [kind, ...options.map((option) => typeof option)].some((type) => /^(?:integer|number|boolean)$/.test(type ?? "")),
  );

/** An object's key is always a string, so the usual spelling of a number or a boolean may stand for that. */
function valueOfKey(key: string, descriptor: AnyDescriptor): unknown {
  const value = key === "true" || key === "false" ? key === "true" : Number(key);
  return `${value}` === key && !accepts(descriptor, key) ? value : key;
}

/** Returns the keys to store. An issue says that it is about the key, since its path is the value's too. */
export function checkKeys(keys: string[], descriptor: AnyDescriptor, dict: Context): string[] {
  const stored = new Set<unknown>();
  const mayBeScalar = takesScalarKeys(descriptor);
  for (const key of keys) {
    if (stopped(dict)) break;
    const context = within(dict, dict.secret ? SECRET : key);
    const found = newCollector(1, dict.collector.budget);
    const value = mayBeScalar ? valueOfKey(key, descriptor) : key;
    const checked = check(descriptor, value, { ...context, collector: found });
    const result = value !== key && typeof checked === typeof value ? String(checked) : checked;
    const [issue] = found.issues.splice(0);
    absorb(dict.collector, found);
    if (issue)
      Object.assign(
        report(context, issue.code, `is a key that ${issue.rule}`),
        issue.params && { params: issue.params },
      );
    else if (typeof result !== "string") throw misuse("The descriptor of a Dict's keys must store strings");
    else if (stored.has(result)) report(context, "duplicate", "is a key that is given twice, once it is converted");
    stored.add(result);
  }
  return [...stored] as string[];
}
