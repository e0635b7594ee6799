import { fail, type Report } from '../source/report.js';
import { spell, type Chunk, type Token } from '../tokens/lexer.js';

export interface Dialect {
  readonly version: number;
  readonly es: boolean;
}

export const unstatedDialect: Dialect = { version: 110, es: false };

const desktopVersions = [110, 120, 130, 140, 150, 330, 400, 410, 420, 430, 440, 450, 460];
const esVersions = [300, 310, 320];

const desktopExtensions = `ARB_draw_buffers ARB_explicit_attrib_location
  ARB_explicit_uniform_location ARB_separate_shader_objects ARB_shader_bit_encoding ARB_shader_texture_lod
  ARB_shading_language_420pack ARB_shading_language_include ARB_texture_rectangle ARB_uniform_buffer_object
  ARB_compute_shader ARB_shader_storage_buffer_object EXT_gpu_shader4 EXT_texture_array
  ARB_arrays_of_arrays ARB_conservative_depth ARB_derivative_control ARB_draw_instanced ARB_fragment_coord_conventions ARB_gpu_shader5
  ARB_shading_language_packing ARB_texture_gather ARB_shader_draw_parameters ARB_shader_subroutine`;
const es100Extensions =
  'EXT_draw_buffers EXT_frag_depth EXT_shader_texture_lod OES_standard_derivatives OES_texture_3D';
/** Accepted in any dialect, with no macro. */
const namedExtensions = `ARB_shader_image_load_store ARB_shader_image_size ARB_enhanced_layouts EXT_control_flow_attributes
  EXT_geometry_shader EXT_gpu_shader5 EXT_nonuniform_qualifier EXT_samplerless_texture_functions
  EXT_separate_shader_objects EXT_shader_io_blocks KHR_vulkan_glsl OES_geometry_shader OES_shader_io_blocks`;
const commonExtensions = 'GOOGLE_cpp_style_line_directive GOOGLE_include_directive';

const extensionNames = (...lists: string[]): string[] =>
  lists.flatMap((list) => list.split(/\s+/)).map((name) => `GL_${name}`);

/** The extensions whose macros a dialect defines. Their features are always on. */
export function extensionsOf({ es, version }: Dialect): string[] {
  return extensionNames(commonExtensions, ...(es ? (version === 100 ? [es100Extensions] : []) : [desktopExtensions]));
}

/** Those of WebGL1's extensions that some lines turn on. A WebGL1 file has no `#version` to tell it by. */
export function enabledExtensions(lines: readonly Chunk[]): string[] {
  const names = lines.flatMap(({ hash, tokens: [directive, name, , behaviour] }) =>
    hash && directive?.text === 'extension' && /^(enable|require)$/.test(behaviour?.text) ? name.text : [],
  );
  return extensionNames(es100Extensions).filter((name) => names.includes(name));
}

/** Takes the tokens after `#version`. */
export function readVersion(tokens: readonly Token[], directive: Token): Dialect {
  const version = Number(tokens[0]?.text);
  const profile = spell(tokens.slice(1));
  const es = version === 100 ? profile === '' : esVersions.includes(version) && profile === 'es';
  const desktopProfile = profile === '' || (version >= 150 && (profile === 'core' || profile === 'compatibility'));
  if (!es && !(desktopVersions.includes(version) && desktopProfile)) {
    fail('preprocess/version', `'${spell([directive, ...tokens])}' is not a GLSL version`, tokens[0] ?? directive, [
      esVersions.includes(version) ? `write '#version ${version} es'` : "write '#version 330' or '#version 300 es'",
    ]);
  }
  return { version, es };
}

/** Takes the tokens after `#extension`. */
export function checkExtension(tokens: readonly Token[], directive: Token, report: Report): void {
  const [name, colon, behaviour] = tokens;
  if (tokens.length !== 3 || colon.text !== ':' || !/^(require|enable|warn|disable)$/.test(behaviour.text)) {
    fail('preprocess/extension', "expected '#extension NAME : require', or enable, warn or disable", directive);
  }
  if (name.text === 'all') {
    if (/require|enable/.test(behaviour.text)) fail('preprocess/extension', "'all' takes warn or disable", behaviour);
  } else if (
    !extensionNames(desktopExtensions, es100Extensions, commonExtensions, namedExtensions).includes(name.text)
  ) {
    const message = `the extension '${name.text}' is not supported`;
    if (behaviour.text === 'require') report.error('preprocess/extension', message, name);
    else if (behaviour.text !== 'disable') report.warn('preprocess/extension', message, name);
  }
}
