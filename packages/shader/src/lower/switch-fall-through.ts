// WGSL has no fall-through. A switch that uses it first only picks the group of statements to start at;
// a second switch, there for `break` to leave, then runs that group and those after it.
import { assignment, block, code, codeStatement, declaration, statement } from '../tree/build.js';
import type { Statement } from '../tree/tree.js';
import { aliasOf } from '../parse/words.js';

interface Group {
  readonly labels: Statement[];
  readonly body: Statement[];
}

export function lowerSwitchFallThrough(body: readonly Statement[]): Statement[] {
  let serial = 0;

  function visit(original: Statement): Statement {
    if (original.body.length === 0) return original;
    const node = { ...original, body: original.body.map(visit) };
    if (node.kind !== 'switch' || node.body[0].kind !== 'case') return node;
    const groups = groupsOf(node.body);
    if (groups.slice(0, -1).every((group) => endsInJump(group.body.at(-1)))) return node;

    const { at } = node;
    const start = `bp_start${serial++}`;
    const hoisted: Statement[] = [];
    const picks = groups.flatMap(({ labels }, index) => [...labels, codeStatement(at, `${start} = ${index}; break;`)]);
    const runs = groups.map((group, index) =>
      statement(
        'if',
        at,
        [code(at)`${start} <= ${index}`],
        [
          block(
            at,
            group.body.flatMap((inner) => hoist(inner, hoisted)),
          ),
        ],
      ),
    );
    return block(at, [
      codeStatement(at, `int ${start} = ${groups.length};`),
      { ...node, body: picks },
      ...hoisted,
      statement('switch', at, [code(at)`0`], [statement('case', at, []), ...runs]),
    ]);
  }

  /** What one group declares, the later ones can see. A new name keeps it from hiding anything on the way up. */
  function hoist(node: Statement, hoisted: Statement[]): Statement[] {
    if (node.kind === 'declaration') node.variable.glsl = aliasOf(node.variable.name, `00${serial++}`);
    else if (node.kind !== 'struct') return [node];
    if (node.kind === 'struct' || node.variable.value) {
      hoisted.push(node);
      return [];
    }
    hoisted.push(declaration({ ...node.variable, storage: 'plain' }));
    return node.expressions.map((value) => assignment(node.variable, value));
  }

  return body.map(visit);
}

function groupsOf(body: readonly Statement[]): Group[] {
  const groups: Group[] = [];
  body.forEach((node, index) => {
    if (node.kind === 'case' && body[index - 1]?.kind !== 'case') groups.push({ labels: [], body: [] });
    groups.at(-1)![node.kind === 'case' ? 'labels' : 'body'].push(node);
  });
  return groups;
}

function endsInJump(node: Statement | undefined): boolean {
  return node?.kind === 'block' ? endsInJump(node.body.at(-1)) : node?.kind === 'jump';
}
