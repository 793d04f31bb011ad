import { extname } from 'node:path';

/** How each kind of file names other files, which a task then reads unseen by MSBuild. The first group is the path. */
const LINKS: Readonly<Record<string, RegExp>> = {
  '.resx': /type="System\.Resources\.ResXFileRef[^>]*>\s*<value>\s*(?:"|&quot;)?([^;<"]+?)(?:"|&quot;)?;/g,
  '.ruleset': /<Include\s[^>]*?Path="([^"]+)"/g,
  '.proto': /^\s*import\s+(?:public\s+|weak\s+)?"([^"]+)"/gm,
  '.xsl': /<\w+:(?:include|import)\s[^>]*?href="([^"]+)"/g,
  '.xslt': /<\w+:(?:include|import)\s[^>]*?href="([^"]+)"/g,
  '.nuspec': /<file\s[^>]*?src="([^"]+)"/g,
};

export function mayLink(file: string): boolean {
  return extname(file).toLowerCase() in LINKS;
}

/** The paths that a file names, as written. Those of a `.nuspec` may be patterns. */
export function linksIn(file: string, read: (file: string) => string): string[] {
  const link = LINKS[extname(file).toLowerCase()];
  return link ? Array.from(read(file).matchAll(link), ([, path = '']) => path.replaceAll('&amp;', '&')) : [];
}
