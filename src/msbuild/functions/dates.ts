import { type Arguments, members, type NetObject } from './values.js';

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?))?$/;
const DAY = 86_400_000;

/** A time with no zone: `date` holds its fields as if it were UTC. */
function dateTime(date: Date): NetObject {
  return {
    type: 'System.DateTime',
    members: members({
      Year: () => date.getUTCFullYear(),
      Month: () => date.getUTCMonth() + 1,
      Day: () => date.getUTCDate(),
      Hour: () => date.getUTCHours(),
      Minute: () => date.getUTCMinutes(),
      Second: () => date.getUTCSeconds(),
      DayOfYear: () => Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0, 1)) / DAY) + 1,
      'ToString/1': (args) => format(args, date),
    }),
  };
}

/** Custom formats made of numbers. Names of months and the standard formats depend on the culture. */
function format(args: Arguments, date: Date): string {
  const [yyyy = '', MM, dd, HH, mm, ss, fff] = date.toISOString().split(/\D/);
  const fields = new Map(Object.entries({ yyyy, yy: yyyy.slice(2), MM, dd, HH, mm, ss, fff }));
  if (args.text(0).length < 2) args.unsupported();
  return args.text(0).replace(/([dfFghHKmMstyz])\1*|[\\'"%/]/g, (token) => {
    const unpadded = /^[MdHms]$/.test(token) ? fields.get(token + token)?.replace(/^0/, '') : undefined;
    return fields.get(token) ?? unpadded ?? args.unsupported();
  });
}

function localTime(): number {
  const now = new Date();
  return now.getTime() - now.getTimezoneOffset() * 60_000;
}

export const DATE_TIME = members({
  Now: () => dateTime(new Date(localTime())),
  Today: () => dateTime(new Date(Math.floor(localTime() / DAY) * DAY)),
  UtcNow: () => dateTime(new Date()),
  'Parse/1': (args) => {
    const [, day = '', time = '00:00'] = ISO_DATE.exec(args.text(0)) ?? args.unsupported();
    const date = new Date(`${day}T${time}Z`);
    return date.getTime() > -6e13 && date.toISOString().startsWith(day) ? dateTime(date) : args.unsupported();
  },
});
