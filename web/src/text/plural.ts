const plurals = new Intl.PluralRules("ro");

/** 1 stație, 19 stații, 20 de stații. */
export function counted(count: number, one: string, many: string): string {
  const form = plurals.select(count);
  return `${count} ${form === "one" ? one : form === "few" ? many : `de ${many}`}`;
}
