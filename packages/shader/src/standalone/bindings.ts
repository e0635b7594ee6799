// Gives each resource its group and binding: those that the source states, and else the first free.
import { storageBlocksOf, structOf } from '../link/storage.js';
import type { Linked } from '../link/link.js';
import type { Report } from '../source/report.js';
import type { Shader, Variable } from '../tree/tree.js';
import type { Binding } from '../wgsl/print.js';

/** One binding. Several of the compiler's variables may stand for it. */
export interface Resource {
  readonly name: string;
  readonly declared?: Variable;
  /** Its place in an array, whose elements take bindings in a row. */
  readonly element: number;
  /** It has no binding of its own to state, and stays in this one's group. */
  readonly beside?: Resource;
}

const stated = ({ declared }: Resource, key: string): number | undefined => declared?.qualifiers.layout.get(key)?.value;

export class Bindings {
  readonly blocks: readonly Resource[];
  readonly storage: readonly Resource[];
  /** These two go by the index of the combined sampler. */
  readonly textures: Resource[] = [];
  readonly samplers: Resource[] = [];
  private readonly places = new Map<Resource, Binding>();

  /** @param separates Whether the API binds a texture apart from its sampler. */
  constructor(linked: Linked, stages: readonly Shader[], separates: boolean) {
    const elementIn = (list: readonly { variable?: Variable }[], index: number): number =>
      index - list.findIndex(({ variable }) => variable === list[index].variable);
    this.blocks = linked.blocks.map(({ name, variable }, index) => {
      return { name, declared: variable, element: elementIn(linked.blocks, index) };
    });
    const buffers = stages.flatMap(storageBlocksOf);
    this.storage = linked.storage.map(({ name }) => {
      return { name, declared: buffers.find((one) => structOf(one).name === name), element: 0 };
    });

    // A separate texture or sampler is one binding, in however many pairs it meets others.
    const halves = new Map<string, Resource>();
    const half = (declared: Variable, isShadow: boolean): Resource => {
      const key = `${declared.name} ${isShadow}`;
      if (!halves.has(key)) halves.set(key, { name: declared.name, declared, element: 0 });
      return halves.get(key)!;
    };
    linked.samplers.forEach(({ name, type, variable }, index) => {
      const [image, state] = variable!.type.kind === 'array' || !separates ? [] : (variable!.halves ?? []);
      const isShadow = type.sample === 'shadow';
      const declared = variable!.halves?.[0] ?? variable;
      const texture = image ? half(image, isShadow) : { name, declared, element: elementIn(linked.samplers, index) };
      this.textures.push(texture);
      this.samplers.push(state ? half(state, isShadow) : { name: `${name}_sampler`, element: 0, beside: texture });
    });
  }

  /** Stated bindings hold for unused resources too, so that no other takes their place. */
  assign(used: ReadonlySet<Resource>, report: Report): void {
    const all = [...new Set([...this.blocks, ...this.storage, ...this.textures, ...this.samplers])];
    const holder = ({ group, binding }: Binding): Resource | undefined =>
      [...this.places].find(([, place]) => place.group === group && place.binding === binding)?.[0];

    const moved: Resource[] = [];
    for (const resource of all.toSorted((a, b) => Number(used.has(b)) - Number(used.has(a)) || a.element - b.element)) {
      const binding = stated(resource, 'binding');
      if (binding === undefined) continue;
      const place = { group: stated(resource, 'set') ?? 0, binding: binding + resource.element };
      if (!holder(place)) this.places.set(resource, place);
      else if (used.has(resource)) moved.push(resource);
    }
    // OpenGL numbers blocks, textures, images and storage apart, and WebGPU has groups for that.
    for (const resource of moved) {
      const place = { group: stated(resource, 'set') ?? 0, binding: stated(resource, 'binding')! + resource.element };
      const rival = holder(place)!;
      while (holder(place)) place.group++;
      this.places.set(resource, place);
      const message = `'${rival.name}' has binding ${place.binding} too, so '${resource.name}' has it in group ${place.group}`;
      report.warn('target/binding', message, resource.declared!.at, ["state 'layout(set = …, binding = …)' to choose"]);
    }
    for (const resource of all.filter((one) => used.has(one) && !this.places.has(one))) {
      const place = { group: this.places.get(resource.beside!)?.group ?? stated(resource, 'set') ?? 0, binding: 0 };
      while (holder(place)) place.binding++;
      this.places.set(resource, place);
    }
  }

  /** For WebGL2, which numbers blocks and textures apart, and lets two of a kind share a number. */
  assignApart(used: ReadonlySet<Resource>): void {
    for (const kind of [this.blocks, this.textures]) {
      const taken = new Set<number>();
      const place = (resource: Resource, binding: number): void => {
        this.places.set(resource, { group: 0, binding });
        taken.add(binding);
      };
      // It has no sets, so a binding in another one than the first means nothing to it.
      for (const one of kind.filter((one) => stated(one, 'binding') !== undefined && !stated(one, 'set')))
        place(one, stated(one, 'binding')! + one.element);
      for (const one of kind.filter((one) => used.has(one) && !this.places.has(one))) {
        let binding = 0;
        while (taken.has(binding)) binding++;
        place(one, binding);
      }
    }
  }

  resourceOf({ type, storage, binding }: Variable): Resource {
    if (type.kind === 'sampler') return (type.part === 'sampler' ? this.samplers : this.textures)[binding!];
    return (storage === 'buffer' ? this.storage : this.blocks)[binding!];
  }

  placeOf(resource: Resource): Binding {
    return this.places.get(resource)!;
  }
}
