/** A traversal project that lists these paths. `body` is more XML. */
export function traversal(references: string[], body = '') {
  return `<Project Sdk="Microsoft.Build.Traversal">\n${referenceGroup(references)}${body}</Project>\n`;
}

/** A .NET 10 library with these project references. `body` is more XML. */
export function library(references: string[] = [], body = '') {
  const framework = '  <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>\n';
  return `<Project Sdk="Microsoft.NET.Sdk">\n${framework}${referenceGroup(references)}${body}</Project>\n`;
}

function referenceGroup(references: string[]) {
  return `  <ItemGroup>\n${references.map((path) => `    <ProjectReference Include="${path}" />\n`).join('')}  </ItemGroup>\n`;
}
