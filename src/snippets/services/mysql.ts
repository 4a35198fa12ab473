import path from "node:path";
import { realPath, statOf } from "../../base/system/files.ts";
import { findProgram } from "../process/search-path.ts";
import { CLIENT_RUNNERS } from "../runners/database/runners.ts";
import { type Found, findPrograms, lackOf, scriptFor, type Wanted } from "./programs.ts";
import type { Launch, Lodging, Service } from "./service.ts";

const FORMULAS: readonly string[] = ["mysql", "mariadb"];
const MYSQL: Wanted = {
  names: ["mysqld", "mariadbd"],
  companions: [["mysql", "mariadb"]],
  formulas: FORMULAS,
  folders: ["/usr/local/mysql/bin"],
};
/** MariaDB has a script to make its data folder, and warns when it is called by MySQL's names. */
const MARIADB_COMPANIONS: Wanted["companions"] = [
  ["mariadb", "mysql"],
  ["mariadb-install-db", "mysql_install_db"],
];
const DATABASE = "octoproof";
/** Small files, and no waiting for the disk. Each of the two servers passes over what it does not know. */
const THRIFTY: readonly string[] = [
  "--loose-innodb-log-file-size=8M",
  "--loose-innodb-redo-log-capacity=8M",
  "--innodb-flush-method=nosync",
  "--innodb-doublewrite=0",
  "--innodb-use-native-aio=0",
  "--skip-log-bin",
];

function launch(found: Found, { folder, data, port, password }: Lodging): Launch {
  const {
    server,
    extra,
    companions: [client = "", installer],
  } = found;
  const url = `mysql://root:${password}@127.0.0.1:${port}/${DATABASE}`;
  const common = [`--datadir=${data}`, ...THRIFTY];
  const ownOptions = `--defaults-file=${folder}/my.cnf`;
  const dump = ["mariadb-dump", "mysqldump"]
    .map((name) => findProgram(path.join(path.dirname(client), name), "/"))
    .find(Boolean);
  const tools = { mysql: client, mariadb: client, mysqldump: dump, "mariadb-dump": dump };
  return {
    variables: {
      DATABASE_URL: url,
      MYSQL_URL: url,
      MYSQL_HOST: "127.0.0.1",
      MYSQL_PORT: String(port),
      MYSQL_TCP_PORT: String(port),
      MYSQL_UNIX_PORT: `${data}/socket`,
      MYSQL_USER: "root",
      MYSQL_PWD: password,
      MYSQL_PASSWORD: password,
      MYSQL_DATABASE: DATABASE,
      // Clients read this folder's options after the machine's, which may name the author's own server.
      MYSQL_HOME: folder,
    },
    files: {
      "my.cnf": [
        ...[
          "[client]",
          "protocol=tcp",
          "host=127.0.0.1",
          `port=${port}`,
          `socket="${data}/socket"`,
        ],
        ...["user=root", `password=${password}`, "loose-default-character-set=utf8mb4"],
        ...["[mysql]", `database=${DATABASE}`, ""],
      ].join("\n"),
      "start.sql": `ALTER USER root@localhost IDENTIFIED BY '${password}';\nCREATE DATABASE ${DATABASE};\n`,
      ...Object.fromEntries(
        Object.entries(tools).flatMap(([name, tool]) =>
          tool ? [[`bin/${name}`, scriptFor(tool)]] : [],
        ),
      ),
    },
    initialise: installer
      ? [
          installer,
          "--no-defaults",
          `--basedir=${path.join(realPath(server), "../..")}`,
          "--skip-test-db",
          "--force",
          ...common,
        ]
      : [server, "--no-defaults", "--initialize-insecure", ...common],
    command: [
      ...[
        server,
        "--no-defaults",
        ...common,
        "--character-set-server=utf8mb4",
        "--loose-mysqlx=OFF",
        ...extra,
      ],
      // A socket's path may only be short, so this one counts from the data folder.
      ...["--bind-address=127.0.0.1", `--port=${port}`, "--socket=socket"],
      ...[`--pid-file=${folder}/pid`, `--init-file=${folder}/start.sql`],
    ],
    stopSignal: "KILL",
    isReady: ({ succeeds }) =>
      statOf(`${folder}/pid`) !== undefined && succeeds([client, ownOptions, "-e", "DO 1"]),
  };
}

export const mysql: Service = async (definition, project) => {
  const first = await findPrograms(MYSQL, definition, project);
  const isMariadb = first?.about.includes("MariaDB");
  const found =
    first && isMariadb
      ? await findPrograms(
          { ...MYSQL, companions: MARIADB_COMPANIONS },
          { command: [first.server, ...first.extra] },
          project,
        )
      : first;
  if (!found)
    return lackOf("MySQL or MariaDB", definition, [
      "mariadb-server",
      "mysql",
      "mysql-server mysql-client",
    ]);
  return {
    label: `${isMariadb ? "MariaDB" : "MySQL"} ${found.version}`,
    fingerprint: found.fingerprint,
    programs: found.programs,
    client: { runner: CLIENT_RUNNERS.mysql, command: found.companions.slice(0, 1) },
    withheld: /^(?:MYSQL|MARIADB|DATABASE_URL$)/,
    launch: (lodging) => launch(found, lodging),
  };
};
