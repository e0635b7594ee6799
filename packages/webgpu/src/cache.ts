/** A cache whose key is a path of values, so that a look-up builds no string. Objects in a path are held weakly. */
export class Cache<T> {
  value: T | undefined;
  #byObject: WeakMap<object, Cache<T>> | undefined;
  #byValue: Map<string | number, Cache<T>> | undefined;

  under(key: object): Cache<T> {
    let next = (this.#byObject ??= new WeakMap()).get(key);
    if (!next) this.#byObject.set(key, (next = new Cache<T>()));
    return next;
  }

  at(key: string | number): Cache<T> {
    let next = (this.#byValue ??= new Map()).get(key);
    if (!next) this.#byValue.set(key, (next = new Cache<T>()));
    return next;
  }
}
