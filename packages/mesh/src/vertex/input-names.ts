// Words that say what kind of variable it is, not what it holds.
const decoration =
  /^(a|i|v|in|att|attr|attrib|attribute|input|gl|vs|vtx|vert|vertex|(model|object|local)(space)?|mc|os|space)$/;

const meanings: [RegExp, string][] = [
  [/^(pos|position|xyz?)s?$/, 'position'],
  [/^(normal|norm|nor|nrm)s?$/, 'normal'],
  [/^(uv|st|tc|tex|(multi)?(tex|texture|uv)(coord|coordinate|uv))s?$/, 'uv'],
  [/^(color|colour|col|rgba?)s?$/, 'color'],
  [/^tangents?$/, 'tangent'],
  [/^(joints?|(joint|bone|skin)(ids?|index|indices))$/, 'joints'],
  [/^(joint|bone|skin)?weights?$/, 'weights'],
];

/**
 * The mesh attribute that a shader input's name usually stands for, if any.
 *
 * @example
 * ['aPos', 'a_normal', 'inTexCoord1', 'speed'].map(attributeForInput); // 'position', 'normal', 'uv1', undefined
 */
export function attributeForInput(name: string): string | undefined {
  const words = (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((word) => word.toLowerCase());
  const core = words.filter((word) => !decoration.test(word)).join('');
  if (!core) return words.some((word) => /^(vertex|vert|vtx)$/.test(word)) ? 'position' : undefined;
  const [, stem, set] = /^(.*?)(\d*)$/.exec(core)!;
  // A prefix may also be run in, as in `aposition`.
  const meaning = [stem, stem.replace(/^(a|in|v)/, '')]
    .map((candidate) => meanings.find(([pattern]) => pattern.test(candidate))?.[1])
    .find(Boolean);
  if (!meaning || meaning === 'position' || meaning === 'normal') return meaning;
  return Number(set) ? `${meaning}${Number(set)}` : meaning;
}
