/** Pygments' names and common file extensions that shiki knows by another name. */
const ALIASES: Readonly<Record<string, string>> = {
  text: "plain plaintext txt none no-highlight nohighlight raw log irc output out",
  console: "shell-session sh-session shellsession bash-session terminal",
  bash: "sh shell shellscript ksh",
  javascript: "js mjs cjs node es6",
  typescript: "ts mts cts",
  python: "py py3 python3 python2 numpy sage pyx cython",
  pycon: "python-console pytb py3tb",
  ruby: "rb rbw rake gemspec ru duby gemfile",
  irb: "rbcon pry",
  php: "php3 php4 php5 html+php phtml",
  erb: "rhtml html+erb html+ruby eruby xml+erb js+erb",
  "objective-c": "obj-c objectivec m",
  "objective-cpp": "obj-c++ objective-c++ objc++ objectivec++ mm",
  "common-lisp": "cl",
  "emacs-lisp": "el emacs",
  clojure: "cljs clojurescript edn",
  scheme: "scm",
  cpp: "c++ cc cxx hpp arduino",
  c: "h",
  coffee: "coffee-script",
  haskell: "lhs literate-haskell",
  perl: "pl pm",
  html: "htm xhtml html5 jsp",
  xml: "xslt xsd plist svg rss mxml ant pom",
  jinja: "django html+django html+jinja htmldjango",
  yaml: "yml",
  json: "json-object",
  ini: "cfg dosini conf config gitconfig",
  apache: "apacheconf aconf htaccess",
  diff: "udiff patch",
  make: "mf bsdmake basemake",
  markdown: "mkd mdown",
  bat: "dosbatch winbatch",
  powershell: "posh psm1",
  sql: "sqlite sqlite3",
  // Coloured as SQL, but not SQLite's to run.
  plsql: "mysql mariadb postgresql postgres psql pgsql plpgsql tsql",
  groovy: "gradle",
  go: "golang",
  rust: "rs",
  vb: "vb.net vbnet vba",
  "actionscript-3": "as as3 actionscript",
  asm: "nasm gas",
  pascal: "delphi pas objectpascal",
  elixir: "ex exs",
  ocaml: "ml",
  r: "splus",
  matlab: "octave",
  "fortran-free-form": "fortran",
  rst: "rest restructuredtext",
};

const CANONICAL: ReadonlyMap<string, string> = new Map(
  Object.entries(ALIASES).flatMap(([name, aliases]) =>
    aliases.split(" ").map((alias): [string, string] => [alias, name]),
  ),
);

export function canonicalLanguage(written: string): string {
  const lower = written.toLowerCase();
  return CANONICAL.get(lower) ?? (lower || "text");
}
