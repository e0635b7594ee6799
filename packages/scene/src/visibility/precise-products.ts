// Far from the origin, a product with the model matrix loses what the view matrix would bring back. So each such
// product is also worked out in view space, from `bp_modelView`, in which the far position has cancelled already. Where
// the view is applied later, only the change since then goes through it. That is the same in exact arithmetic, whatever
// the shader did in between.
import type { ProductInfo, ProductSource } from '@biprism/device/backend';
import { floats, type StageCode } from './instance-code.js';

/**
 * Gives the filling for the products' slots, and adds the functions that it calls.
 *
 * @param read The code that reads a uniform.
 */
export function preciseProducts(
  code: StageCode,
  products: readonly ProductInfo[],
  kindOf: (name?: string) => string | undefined,
  read: (name: string) => string,
): Record<string, string> {
  const isWorld = (source?: ProductSource): boolean => kindOf(source?.uniform) === 'model';
  const joins = ({ factors, right }: ProductInfo): boolean =>
    isWorld(right) && /^view(P|$)/.test(kindOf(factors!.at(-1)) ?? '');
  const filling: Record<string, string> = {};
  if (!products.some(joins)) return filling;

  const stores = new Map(products.flatMap(({ left, store, columns }) => (isWorld(left) ? [[store, columns]] : [])));
  for (const [store, columns] of stores)
    for (const name of ['near', 'far']) code.declare(`bp_${name}${store}`, floats(columns, 4));
  function inView({ uniform, store, exact }: ProductSource, value: string, columns: number): string {
    const stored = stores.get(store) ?? 0;
    const [near, far] = stored >= columns ? [`bp_near${store}`, `bp_far${store}`] : ['bp_modelView', read(uniform)];
    const column = columns < (stored >= columns ? stored : 4) ? '[3]' : '';
    return exact ? near : `(${near}${column}+bp_uniforms.bp_view*(${value}-${far}${column}))`;
  }

  let functions = '';
  products.forEach((product, index) => {
    const { columns, factors = [], left, right, store } = product;
    let body;
    if (joins(product)) {
      const outer = factors.slice(0, -1).map(read);
      if (kindOf(factors.at(-1)) !== 'view') outer.push('bp_uniforms.bp_projection');
      body = `return ${[...outer, inView(right!, 'bp_b', columns)].join('*')};`;
    } else if (isWorld(left))
      body = `bp_near${store}=${inView(left!, 'bp_a', 4)}*bp_b;bp_far${store}=bp_a*bp_b;return bp_far${store};`;
    else return;
    const [name, type] = [`bp_product${index}`, code.type(floats(columns, 4))];
    functions += `${code.wgsl ? `fn ${name}(bp_a:mat4x4f,bp_b:${type})->${type}` : `${type} ${name}(mat4 bp_a,${type} bp_b)`}{${body}}`;
    Object.assign(filling, { [`open ${index}`]: ` ${name}(`, [`times ${index}`]: ',', [`close ${index}`]: ')' });
  });
  code.transform('bp_modelView', 'modelView', 4);
  code.globals += functions;
  return filling;
}
