// How a secret gets into a value or a key that is no secret itself.
import { reachable } from "../../core/descriptor/structure";
import type { ClassInfo } from "../../core/model";
import type { IssuePath } from "../../core/text/show";
import { canonical } from "../../core/text/spelling";
import { isField } from "../../reading/field-names";
import { leavesIn } from "../../reading/findings";
import type { Node } from "../../reading/tree";

/** Tells whether the value at a path may have a secret inside. */
export type LeakTest = (node: Node, path: IssuePath) => boolean;

/** `secrets` are the texts that the sources give for secret fields. */
export function leakTestOf(classInfo: ClassInfo, secrets: ReadonlySet<string>): LeakTest {
  const fields = reachable(classInfo.self).flatMap(({ definition }) => definition.classInfo?.().fields ?? []);
  const names = fields.filter(({ descriptor }) => descriptor.modifiers.secret).map(({ name }) => canonical(name));
  if (names.length === 0) return () => false;
  const texts = [...secrets].filter(Boolean);
  const namesSecret = (key: string): boolean => names.some((name) => canonical(key).endsWith(name));

  const mayLeak = (leaf: Node): boolean => {
    if (leaf.type !== "scalar") return false;
    const { borrowed, text } = leaf;
    if (borrowed && texts.some((secret) => borrowed.includes(secret))) return true;
    // A stray indent or quote, or a missing line break, makes a secret's line part of the value before it.
    return Array.from(text.matchAll(/\s([\w.-]+) ?[=:]/g)).some(([, key]) => namesSecret(key!));
  };
  // An alias or [DEFAULT] can bring a secret into a Dict under its own name.
  const copied = (node: Node, key: unknown): boolean =>
    node.type === "scalar" && names.includes(canonical(String(key)));
  return (node, path) =>
    node.type !== "map" && (leavesIn(node).some(mayLeak) || (copied(node, path.at(-1)) && !isField(classInfo, path)));
}
