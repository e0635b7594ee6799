import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const scratchOf = ({ folder }) => join(folder, `.cache/api-${process.pid}`);

/** API Extractor reads one entry, so each of a package's others becomes a namespace of its first. */
function writeJoinedEntry(pkg) {
  const lines = pkg.entries
    .filter(({ code }) => code)
    .map(({ name, types }) => {
      const path = relative(scratchOf(pkg), types).replaceAll('\\', '/').replace(/\.d\.ts$/, '.js');
      const alias = name === pkg.name ? 'main' : name.slice(pkg.name.length + 1).replace(/\W/g, '_');
      return `import * as entry_${alias} from '${path}';\nexport { entry_${alias} };\n`;
    });
  mkdirSync(scratchOf(pkg), { recursive: true });
  writeFileSync(join(scratchOf(pkg), 'index.d.ts'), lines.join(''));
}

function configOf(pkg, compilerOptions) {
  const scratch = scratchOf(pkg);
  const mainEntryPointFilePath = join(scratch, 'index.d.ts');
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(pkg.folder, 'package.json'),
    configObject: {
      projectFolder: pkg.folder,
      mainEntryPointFilePath,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [mainEntryPointFilePath] } },
      apiReport: {
        enabled: true,
        reportFileName: 'report',
        reportFolder: scratch,
        reportTempFolder: join(scratch, 'new'),
        // A change to a type that is only referred to can break users too.
        includeForgottenExports: true,
      },
    },
  });
}

/** The report of each built package, by its path in the repository. */
export function apiReports(packages) {
  const compilerOptions = { module: 'NodeNext', target: 'ES2022', types: [], strict: true, skipLibCheck: true };
  try {
    packages.forEach(writeJoinedEntry);
    const configs = packages.map((pkg) => configOf(pkg, compilerOptions));
    const additionalEntryPoints = configs.slice(1).map((config) => config.mainEntryPointFilePath);
    const compilerState = CompilerState.create(configs[0], { additionalEntryPoints });
    return packages.map((pkg, index) => {
      const errors = [];
      const messageCallback = (message) => {
        message.handled = true;
        if (message.logLevel === 'error') errors.push(message.formatMessageWithLocation(pkg.folder));
      };
      Extractor.invoke(configs[index], { compilerState, localBuild: true, messageCallback });
      if (errors.length > 0) throw new Error(`Cannot report on ${pkg.name}:\n${errors.join('\n')}`);
      const text = readFileSync(join(scratchOf(pkg), 'report.api.md'), 'utf8');
      if (text.includes('import * as entry_')) throw new Error(`${pkg.name} is not built. Run npm run build.`);
      // Without the remarks on comments, a diff shows only what can break.
      const declarations = text.slice(text.indexOf('```ts')).replace(/^ *\/\/ (@public( \(undocumented\))?|\(undocumented\)|\(No @package.*)\n/gm, '');
      const ambient = pkg.entries.filter(({ code }) => !code).map(({ name, types }) => `\n## ${name}\n\n\`\`\`ts\n${readFileSync(types, 'utf8')}\`\`\`\n`);
      const heading = `# API report: ${pkg.name}\n\nWritten by \`npm run api\`. Each \`entry_\` namespace lists what one entry exports.\n\n`;
      return [`api/${pkg.shortName}.api.md`, heading + declarations + ambient.join('')];
    });
  } finally {
    for (const pkg of packages) rmSync(scratchOf(pkg), { recursive: true, force: true });
  }
}
