/** Makes `object.name` mean `object.get('name')` for any name that the object lacks. */
export abstract class NamedAccess {
  [name: string]: unknown;

  abstract get(name: string): unknown;
}

/** A property, or undefined if the data lacks it or refuses it. */
export function tryGet(data: NamedAccess | undefined, name: string): unknown {
  try {
    return data?.get(name);
  } catch {
    return undefined;
  }
}

/** Promises and `console.log` look for these on any object, so their absence is no error. */
const PROBED = new Set(['then', 'href']);

// One proxy at the end of the prototype chain, so that an instance costs no more than any object.
Object.setPrototypeOf(
  NamedAccess.prototype,
  new Proxy(
    {},
    {
      get(target, name, receiver: NamedAccess): unknown {
        if (typeof name === 'symbol' || name in target) return Reflect.get(target, name, receiver);
        return PROBED.has(name) ? tryGet(receiver, name) : receiver.get(name);
      },
    },
  ),
);
