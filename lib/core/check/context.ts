// The context that a check is given, and the ways to make the next one from it.
import { MAX_ISSUES } from "../errors";
import type { AnyDescriptor, Budget, ClassInfo, Collector, Context, Mode } from "../model";
import type { IssuePath } from "../show";

export function newCollector(limit: number, budget: Budget = { work: 0 }): Collector {
  return { issues: [], effects: [], limit, budget, thrown: undefined, reason: undefined };
}

const ORDINARY: Mode = {};

/** The context of a new attempt. It collects one issue more than is reported, to know that some were cut. */
export function startCheck(root: string, scope: AnyDescriptor, mode = ORDINARY, limit = MAX_ISSUES + 1): Context {
  return { collector: newCollector(limit), root, path: undefined, scope, secret: false, message: undefined, mode };
}

/** The context of an attempt on an instance of a class, or on data for one. */
export const startOnClass = ({ name, self }: ClassInfo, mode?: Mode): Context => startCheck(name, self, mode);

export const depthOf = ({ path }: Context): number => (path ? path.depth : 0);

/** The context one key further in. With `field`, that key is a field with this descriptor. */
export function within(context: Context, key: string | number, field?: AnyDescriptor): Context {
  return {
    collector: context.collector,
    root: context.root,
    path: { before: context.path, key, depth: depthOf(context) + 1 },
    scope: field ?? context.scope,
    secret: context.secret,
    message: field ? field.modifiers.message : context.message,
    mode: context.mode,
  };
}

export const inMode = (context: Context, changes: Mode): Context => ({
  ...context,
  mode: { ...context.mode, ...changes },
});

/** The context for values that something else will read, so that even a dry run must build them. */
export const withResults = (context: Context): Context =>
  context.mode.dry ? inMode(context, { dry: false }) : context;

export function pathOf(context: Context): IssuePath {
  const keys = Array<string | number>(depthOf(context));
  for (let link = context.path; link; link = link.before) keys[link.depth - 1] = link.key;
  return keys;
}
