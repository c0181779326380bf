// The accessors and the reader that serve any class. codegen/ makes faster ones that fall back on these.
import { activity, IN_RULE, NO_SCOPE } from "../activity";
import { isPure } from "../check/structure";
import { synchronous } from "../errors";
import type { AnyDescriptor, ClassInfo, Field, Instance, Routines, Rule, State } from "../model";
import { STATE } from "../shared";
import { isObject, type Data } from "../values";
import { readField, reportUnknownKeys } from "./initialise";
import { assertInvariantIsMethod } from "./mistakes";
import { completeValues, endQuickRule, hasQuickRules } from "./rules";
import { attach, valueOf } from "./state";
import { write } from "./write";

/** Non-configurable, so that an instance field of the same name fails loudly where it would replace the check. */
export const accessor = (get: () => unknown, set: (value: unknown) => void): PropertyDescriptor => ({
  get,
  set,
  enumerable: true,
  configurable: false,
});

type Test = (value: unknown) => unknown;

/** The tests of a pure descriptor as one function. */
function testOf(descriptor: AnyDescriptor): Test {
  const { kind, parts, test } = descriptor.definition;
  const join = (a: Test, b: Test): Test => (kind === "all" ? (v) => a(v) && b(v) : (v) => a(v) || b(v));
  const own: Test = test ? (value) => synchronous(test(value)) : parts!.map(testOf).reduce(join);
  return descriptor.modifiers.nullable ? (value) => value === null || own(value) : own;
}

/** Makes a quick way to accept a value as it is. What it does not accept, the general routine judges and reports. */
function shortcut({ descriptor }: Field): Test {
  if (!isPure(descriptor) || descriptor.modifiers.secret) return () => false;
  const test = testOf(descriptor);
  return (value) => {
    try {
      return value !== undefined && test(value);
    } catch {
      return false;
    }
  };
}

/** Whether a write to the field is no more than a test, a store and its rules, on an instance without a guard. */
export function writesPlainly(classInfo: ClassInfo, { descriptor, rules }: Field): boolean {
  const { readonly, identifier, storage } = descriptor.modifiers;
  return !(readonly || identifier || storage) && isPure(descriptor) && (!rules[0] || hasQuickRules(classInfo));
}

function holdsQuickly({ check, fields }: Rule, instance: Instance, state: State): boolean {
  const values = completeValues(fields, ({ slot }) => state[slot]);
  let answer: unknown = true;
  activity.scope = IN_RULE;
  try {
    answer = values && synchronous(check ? check(values) : (instance.invariant as () => unknown)());
  } catch {
    // The general routine runs the rule again, and reports this.
  }
  return endQuickRule() && !answer;
}

function generalAccessor(classInfo: ClassInfo, field: Field, accepts: Test): PropertyDescriptor {
  const { slot, rules } = field;
  const plain = writesPlainly(classInfo, field);
  const { invariant } = classInfo.type.prototype as Data;
  return accessor(
    function (this: Instance) {
      if (this.invariant !== invariant) assertInvariantIsMethod(this);
      return valueOf(this, field);
    },
    function (this: Instance, value) {
      const state = this[STATE];
      const isOpen = state.guard === undefined && activity.scope === NO_SCOPE && this.invariant === invariant;
      if (plain && isOpen && accepts(value)) {
        if (!rules[0]) return void (state[slot] = value);
        const previous = state[slot];
        // An object may hold instances that need linking, which is work for the general routine.
        if (!isObject(value) && !isObject(previous) && !Object.is(value, previous)) {
          state[slot] = value;
          let holds = true;
          for (const rule of rules) holds &&= holdsQuickly(rule, this, state);
          if (holds) return;
          state[slot] = previous;
        }
      }
      write(this, [[field, value]]);
    },
  );
}

export function generalRoutines(classInfo: ClassInfo): Routines {
  const { fields } = classInfo;
  const shortcuts = fields.map(shortcut);
  const accessors = fields.map((field, index) => generalAccessor(classInfo, field, shortcuts[index]!));
  const info = (): ClassInfo => classInfo;
  const emptyState = (): State => ({ guard: undefined, owner: activity.attempt, classInfo: info });
  return {
    accessors,
    emptyState,
    read(data, context) {
      // Generated accessors may need a state of their own kind.
      const state = classInfo.emptyState();
      for (let index = 0; index < fields.length; index++) {
        const field = fields[index]!;
        const value = Object.prototype.propertyIsEnumerable.call(data, field.name) ? data[field.name] : undefined;
        state[field.slot] = shortcuts[index]!(value) ? value : readField(field, value, state, context);
      }
      reportUnknownKeys(classInfo, data, context);
      return state;
    },
    readQuickly: undefined,
    install(instance, state) {
      attach(instance, state);
      for (let index = 0; index < fields.length; index++) {
        if (!fields[index]!.late) Object.defineProperty(instance, fields[index]!.name, accessors[index]!);
      }
    },
  };
}
