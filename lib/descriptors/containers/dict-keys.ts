// The keys of a `Dict` that has a descriptor for them.
import { absorb } from "../../core/check/attempt";
import { check } from "../../core/check/check";
import { newCollector, within } from "../../core/check/context";
import { report, stopped } from "../../core/check/issues";
import { misuse } from "../../core/errors";
import type { AnyDescriptor, Context } from "../../core/model";
import { SECRET } from "../../core/show";

/** Returns the keys to store. An issue says that it is about the key, since its path is the value's too. */
export function checkKeys(keys: string[], descriptor: AnyDescriptor, dict: Context): string[] {
  const stored = new Set<unknown>();
  for (const key of keys) {
    if (stopped(dict)) break;
    const context = within(dict, dict.secret ? SECRET : key);
    const found = newCollector(1, dict.collector.budget);
    const result = check(descriptor, key, { ...context, collector: found });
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
