// The JSON interface, as docs/serve.md describes it. Only the type checker reads this file.

interface Diagnostic {
  severity: "error" | "warning" | "note";
  message: string;
  guess_may_help: boolean;
  place: { file: string; line: number; column: number; before: string; marked: string; after: string } | null;
}

interface Status {
  grammar: string;
  is_shipped: boolean;
  files: string[];
  revision: number;
  state: "compiling" | "ready" | "failed";
  errors: Diagnostic[];
  answering: number | null;
  largest_request: number;
}

interface FailingExample {
  place: string;
  query: string;
  missing: string[];
  surplus: string[];
  is_capped: boolean;
}

interface Check {
  revision: number | null;
  warnings: Diagnostic[] | null;
  examples: { count: number; failing: FailingExample[]; errors: Diagnostic[] } | null;
}

interface Field {
  name: string;
  is_tape: boolean;
  values: string[];
  has_default: boolean;
}

interface Token {
  text: string;
  is_word: boolean;
  lemmas?: number;
  likeliest?: {
    form: string;
    lemma: string | null;
    root: string | null;
    gloss: string | null;
    is_unlisted: boolean;
  } | null;
}

interface Reading {
  id: string;
  form: string;
  fields: Record<string, string | undefined>;
  romanised: { form: string; lemma: string | null; root: string | null };
  is_unlisted: boolean;
}

interface Listing {
  readings: Reading[];
  is_capped: boolean;
  reason: Diagnostic | null;
}

interface Entry {
  headword: string;
  romanised: string | null;
  fields: Record<string, string | undefined>;
  is_unlisted: boolean;
}

interface Morph {
  kind: "clitic" | "prefix" | "stem" | "ending";
  sublexicon: string;
  runs: { text: string; is_radical: boolean }[];
}

interface RuleSource {
  name: string;
  place: string;
  text: string;
}

interface Derivation {
  form: string;
  features: string;
  morphs: Morph[];
  svg: string;
  rules: { name: string; source: RuleSource | null }[];
  steps: { name: string; result: string; sources: RuleSource[] }[];
}

interface ParadigmTable {
  title: string;
  columns: string[];
  rows: { name: string; cells: string[][]; marked: number | null }[];
}

interface Paradigm {
  heading: string[];
  notes: string[];
  tables: ParadigmTable[];
}

/** What each endpoint answers. */
interface Answers {
  status: Status;
  check: Check;
  fields: { fields: Field[]; can_guess: boolean };
  text: { tokens: Token[] };
  analyze: Listing;
  generate: Listing;
  entries: { entries: Entry[]; is_capped: boolean };
  morphs: { morphs: Record<string, Morph[] | undefined> };
  derivation: { reading: Reading; derivation: Derivation };
  paradigm: { reading: Reading; paradigms: Paradigm[]; is_capped: boolean };
  explain: { results: number; reason: Diagnostic | null; derivations: Derivation[] };
}

/** The state of the page. What the address lacks is empty. */
type Address = Record<"q" | "view" | "at" | "reading" | "expect" | "script" | "guess", string>;

/** What a view is drawn from. */
interface Context {
  address: Address;
  fields: Field[];
  /** The same as long as the same machine answers in the same way. */
  edition: string;
  /** It is given up when the reader goes elsewhere. */
  ask<Name extends keyof Answers>(name: Name, parameters: Record<string, string>): Promise<Answers[Name]>;
}

type Content = Node | string | null | undefined | false | Content[];
