import { expect, test } from 'vitest';
import { parsePs, parseWindowsQuery, processTable } from '../../src/platform/process-table.js';
import { treeOf } from '../../src/platform/process-tree.js';
import { watchdogCommand } from '../../src/platform/watchdog.js';

const MAC = `
    1     0     1   9000 Ss   /sbin/launchd
  100    50   100 200000 Ss   dotnet worker.dll
  101   100   100   1000 S    /bin/sh -c npm run build
  102   101   102   1000 Ss   node left-the-group.js
  103     1   100   1000 S    node lost-its-parent.js
  104   100   100 300000 S    dotnet exec /sdk/Roslyn/bincore/VBCSCompiler.dll -pipename:abc
  105   100   100      0 Z    <defunct>
  106   100   100   1000 S    grep VBCSCompiler log.txt
  200    50   200   1000 Ss   dotnet worker.dll
`;

const WINDOWS = [
  '4 0 10 100 ',
  '20 100 500 100 C:\\Windows\\explorer.exe',
  '100 50 2000 100 dotnet.exe worker.dll',
  '104 100 2100 100 cmd.exe /c npm run build',
  '108 104 2200 100 node.exe',
  '112 104 1500 100 child-of-an-earlier-104.exe',
  '116 100 2300 100 "C:\\Program Files\\dotnet\\sdk\\Roslyn\\bincore\\VBCSCompiler.exe" "-pipename:abc"',
  '120 116 2300 100 conhost.exe',
];

test('on macOS a tree is its group and its descendants, without the compiler server', () => {
  expect(treeOf([100], parsePs(MAC), 0).sort()).toEqual([100, 101, 102, 103, 106]);
  expect(parsePs(MAC)[1].residentBytes).toBe(200000 * 1024);
});

test('on Windows a process whose parent had the same id before is left alone', () => {
  expect(treeOf([100], parseWindowsQuery(WINDOWS.join('\r\n')), 1000)).toEqual([100, 104, 108]);
});

test('on Windows the children of a dead root are still found', () => {
  const table = parseWindowsQuery(WINDOWS.join('\r\n')).filter((row) => row.pid !== 100);
  expect(treeOf([100], table, 1000)).toEqual([104, 108]);
});

test('the watchdog is a shell where there is one', () => {
  expect(watchdogCommand(['node', 'reaper'], 'win32')).toEqual(['node', 'reaper']);
  expect(watchdogCommand(['node', 'reaper'], 'darwin')[0]).toBe('/bin/sh');
});

test('the table of this machine has this process', () => {
  const own = processTable().find((row) => row.pid === process.pid)!;
  expect(own.parent).toBe(process.ppid);
  expect(own.residentBytes).toBeGreaterThan(1 << 20);
  expect(own.commandLine()).toContain('node');
});
