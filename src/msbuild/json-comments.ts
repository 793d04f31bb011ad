const STRING_OR_COMMENT = /("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g;

/** .NET's readers of global.json and solution filters pass over comments, which `JSON.parse` refuses. */
export function withoutComments(json: string): string {
  return json.replace(STRING_OR_COMMENT, (_, string?: string) => string ?? ' ');
}
