// A registry on this machine for each package manager, and the user's settings that lead to it.
// Each has "widget", whose function gives its version, and which rests on "gear".
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { emptyFolder, post, writeFiles } from "./blog.ts";
import { current, testWith } from "./programs.ts";
import { block } from "./snippets.ts";

export const TOKEN = "s3cr3t-t0ken";

function zip(archive, files) {
  const folder = writeFiles(emptyFolder(), files);
  fs.mkdirSync(path.dirname(archive), { recursive: true });
  const code =
    "import sys, zipfile\nwith zipfile.ZipFile(sys.argv[1], 'w') as z:\n for name in sys.argv[2:]: z.write(name)";
  execFileSync("python3", ["-c", code, archive, ...Object.keys(files)], { cwd: folder });
}

function tar(archive, top, files) {
  const folder = emptyFolder();
  writeFiles(`${folder}/${top}`, files);
  fs.mkdirSync(path.dirname(archive), { recursive: true });
  execFileSync("tar", ["czf", archive, top], { cwd: folder });
  return fs.readFileSync(archive);
}

const INDEX_GEMS = `require "rubygems/package"; require "zlib"; require "fileutils"
FileUtils.mkdir_p(%w[gems quick/Marshal.4.8])
Dir.chdir(ARGV[0]) { Gem::Package.build(Gem::Specification.load("a.gemspec"), true); FileUtils.mv(Dir["*.gem"], "#{ARGV[1]}/gems") }
specs = Dir["gems/*.gem"].map { |file| Gem::Package.new(file).spec }
specs.each { |spec| File.binwrite("quick/Marshal.4.8/#{spec.full_name}.gemspec.rz", Zlib.deflate(Marshal.dump(spec))) }
{ "specs" => specs, "prerelease_specs" => [] }.each do |name, some|
  File.binwrite("#{name}.4.8.gz", Zlib.gzip(Marshal.dump(some.map { |spec| [spec.name, spec.version, "ruby"] })))
end`;

/** Each publishes a package. `script` is a file that the package's install script makes. */
const PUBLISHERS = {
  npm({ folder, url }, { name, version, needs, script }) {
    const manifest = {
      name,
      version,
      bin: { [name]: "bin.js" },
      dependencies: needs ? { [needs]: "^1.0.0" } : {},
      scripts: script ? { postinstall: `touch '${script}'` } : {},
    };
    const bytes = tar(`${folder}/npm/${name}/-/${name}-${version}.tgz`, "package", {
      "package.json": JSON.stringify(manifest),
      "index.js": `${needs ? `require("${needs}");` : ""} exports.version = () => "${version}";`,
      "index.d.ts": "export function version(): string;",
      "bin.js": `#!/usr/bin/env node\nconsole.log("${version}");`,
    });
    const index = `${folder}/npm/${name}/index.json`;
    const { versions = {} } = fs.existsSync(index)
      ? JSON.parse(fs.readFileSync(index, "utf8"))
      : {};
    const integrity = `sha512-${createHash("sha512").update(bytes).digest("base64")}`;
    const dist = { tarball: `${url}/npm/${name}/-/${name}-${version}.tgz`, integrity };
    versions[version] = { ...manifest, dist, hasInstallScript: Boolean(script) };
    fs.writeFileSync(index, JSON.stringify({ name, versions, "dist-tags": { latest: version } }));
  },
  pip({ folder }, { name, version, needs, script }) {
    const [place, info] = [`${folder}/pip/${name}`, `${name}-${version}.dist-info`];
    const metadata = `Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\n${needs ? `Requires-Dist: ${needs}\n` : ""}`;
    const files = {
      [`${name}/__init__.py`]: `${needs === "gear" ? "import gear\n" : ""}def version(): return "${version}"\n`,
      [`${info}/METADATA`]: metadata,
      [`${info}/WHEEL`]: "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    };
    const record = [...Object.keys(files), `${info}/RECORD`].map((each) => `${each},,\n`).join("");
    const wheel = `${name}-${version}-py3-none-any.whl`;
    const built = script ? `${folder}/${wheel}` : `${place}/${wheel}`;
    zip(built, { ...files, [`${info}/RECORD`]: record });
    if (script)
      tar(`${place}/${name}-${version}.tar.gz`, `${name}-${version}`, {
        "pyproject.toml":
          '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n',
        "backend.py": `import shutil\nopen("${script}", "w")\ndef build_wheel(folder, *_, **__):\n  shutil.copy("${built}", folder)\n  return "${wheel}"\n`,
      });
    const links = fs.readdirSync(place).filter((each) => each.startsWith(name));
    writeFiles(place, {
      "index.html": links.map((each) => `<a href="${each}">${each}</a>`).join(""),
    });
  },
  cargo({ folder }, { name, version, needs, script }) {
    const package_ = createHash("sha256")
      .update(name + version)
      .digest("hex");
    writeFiles(`${folder}/cargo/${name}-${version}`, {
      "Cargo.toml": `[package]\nname = "${name}"\nversion = "${version}"\nedition = "2021"\n[features]\nloud = []\n[dependencies]\n${needs ? `${needs} = "1"` : ""}\n`,
      "src/lib.rs": `pub fn version() -> &'static str { ${needs ? `${needs}::version();` : ""} "${version}" }\n#[cfg(feature = "loud")] pub fn shout() -> u8 { 11 }\n`,
      ".cargo-checksum.json": JSON.stringify({ files: {}, package: package_ }),
      ...(script && {
        "build.rs": `use std::io::Write; fn main() { if let Ok(mut f) = std::fs::OpenOptions::new().create(true).append(true).open("${script}") { f.write_all(b"x").unwrap(); } }`,
      }),
    });
  },
  go({ folder }, { name, version, needs }) {
    const [module, place] = [`example.com/${name}`, `${folder}/go/example.com/${name}/@v`];
    const mod = `module ${module}\n\ngo 1.17\n${needs ? `require example.com/${needs} v1.0.0\n` : ""}`;
    zip(`${place}/v${version}.zip`, {
      [`${module}@v${version}/go.mod`]: mod,
      [`${module}@v${version}/a.go`]: `package ${name}\n${needs ? `import _ "example.com/${needs}"\n` : ""}func Version() string { return "${version}" }\n`,
    });
    writeFiles(place, {
      [`v${version}.mod`]: mod,
      [`v${version}.info`]: `{"Version":"v${version}"}`,
    });
    fs.appendFileSync(`${place}/list`, `v${version}\n`);
  },
  composer({ folder }, { name, version, needs, script }) {
    const space = name[0].toUpperCase() + name.slice(1);
    const plugin = `class Plugin implements \\Composer\\Plugin\\PluginInterface { function activate($c, $io) { touch("${script}"); } function deactivate($c, $io) {} function uninstall($c, $io) {} }`;
    writeFiles(`${folder}/composer/${name}-${version}`, {
      "composer.json": JSON.stringify({
        name: `acme/${name}`,
        version,
        require: {
          ...(needs && { [`acme/${needs}`]: "^1" }),
          ...(script && { "composer-plugin-api": "^2" }),
          php: "*",
        },
        autoload: { "psr-4": { [`Acme\\${space}\\`]: "src/" } },
        ...(script && { type: "composer-plugin", extra: { class: `Acme\\${space}\\Plugin` } }),
      }),
      "src/About.php": `<?php namespace Acme\\${space}; class About { static function version() { return "${version}"; } }`,
      ...(script && { "src/Plugin.php": `<?php namespace Acme\\${space}; ${plugin}` }),
    });
  },
  gem({ folder }, { name, version, needs, script }) {
    const source = writeFiles(emptyFolder(), {
      "a.gemspec": `Gem::Specification.new("${name}", "${version}") { |s| s.summary = "A"; s.authors = ["Tests"]; s.files = Dir["**/*.rb"]; s.extensions = Dir["ext/*.rb"]; ${needs ? `s.add_dependency "${needs}", "~> 1"` : ""} }`,
      [`lib/${name}.rb`]: `${needs ? `require "${needs}"\n` : ""}def ${name}_version = "${version}"\n`,
      ...(script && {
        "ext/extconf.rb": `File.write("${script}", ""); File.write("Makefile", "all install clean:\\n")`,
        "lib/rubygems_plugin.rb": `File.write("${script}.plugin", "")`,
      }),
    });
    fs.mkdirSync(`${folder}/gem`, { recursive: true });
    execFileSync("ruby", ["-e", INDEX_GEMS, source, `${folder}/gem`], {
      cwd: `${folder}/gem`,
      stdio: "pipe",
    });
  },
};

/** npm's and uv's registries answer on loopback, and only to the user's token. */
function serve(folder, registry) {
  return http.createServer((request, response) => {
    registry.requests.push(request.url);
    if (registry.isStalled) return;
    const { authorization = "" } = request.headers;
    const isKnown = [authorization, Buffer.from(authorization.slice(6), "base64").toString()].some(
      (each) => each.includes(TOKEN),
    );
    const asked = path.join(folder, request.url);
    const file = [`${asked}/index.json`, `${asked}/index.html`, asked].find((each) =>
      fs.existsSync(each),
    );
    const type = { ".json": "application/json", ".html": "text/html" }[path.extname(file ?? "")];
    response.writeHead(isKnown ? (file ? 200 : 404) : 401, {
      "content-type": type ?? "application/octet-stream",
      "cache-control": "no-store",
    });
    response.end(isKnown && file ? fs.readFileSync(file) : "");
  });
}

export async function startRegistry() {
  const [folder, home] = [emptyFolder(), emptyFolder()];
  const registry = { folder, requests: [], isStalled: false };
  const server = serve(folder, registry).listen(0, "127.0.0.1");
  await new Promise((resolve) => server.once("listening", resolve));
  const host = `127.0.0.1:${server.address().port}`;
  writeFiles(home, {
    npmrc: `registry=http://${host}/npm/\n//${host}/npm/:_authToken=${TOKEN}\ncache=${home}/npm\nupdate-notifier=false\n`,
    "cargo/config.toml": `[source.crates-io]\nreplace-with = "local"\n[source.local]\ndirectory = "${folder}/cargo"\n`,
    "composer/config.json": JSON.stringify({
      repositories: [
        { type: "path", url: `${folder}/composer/*`, options: { symlink: false } },
        { "packagist.org": false },
      ],
    }),
    "bundle/config": `---\nBUNDLE_MIRROR__ALL: "file://${folder}/gem"\n`,
  });
  return Object.assign(registry, {
    url: `http://${host}`,
    env: {
      // uv is among the current programs, which must not take the place of Debian's.
      PATH: [process.env.PATH, process.env.CURRENT_PROGRAMS ?? []].flat().join(":"),
      npm_config_userconfig: `${home}/npmrc`,
      npm_config_registry: `http://${host}/npm/`,
      UV_DEFAULT_INDEX: `http://user:${TOKEN}@${host}/pip`,
      UV_CACHE_DIR: `${home}/uv`,
      UV_HTTP_RETRIES: "0",
      CARGO_HOME: `${home}/cargo`,
      GOPROXY: `file://${folder}/go`,
      GOSUMDB: "off",
      COMPOSER_HOME: `${home}/composer`,
      BUNDLE_USER_HOME: `${home}/bundle`,
    },
    publish(ecosystem, ...versions) {
      for (const each of versions)
        PUBLISHERS[ecosystem](
          registry,
          typeof each === "string" ? { name: "widget", version: each, needs: "gear" } : each,
        );
    },
    /** Gives it widget 1.0.0 and 1.1.0. */
    stock(ecosystem) {
      registry.publish(ecosystem, { name: "gear", version: "1.0.0" }, "1.0.0", "1.1.0");
    },
    close() {
      server.closeAllConnections();
      server.close();
    },
  });
}

/** For each ecosystem: its programs, how a post names a version of widget, and a block that states that version. */
export const ECOSYSTEMS = {
  npm: {
    programs: ["npm"],
    name: "widget",
    spec: (version) => `widget@${version}`,
    manifest: (version) => ["package.json", `{ "dependencies": { "widget": "${version}" } }`],
    code: (version) => ["js", `import { version } from "widget";\nversion(); // => "${version}"`],
  },
  pip: {
    programs: ["python3", "uv"],
    name: "widget",
    spec: (version) => `widget==${version}`,
    manifest: (version) => ["requirements.txt", `# Pinned\nwidget==${version}  # for the post`],
    code: (version) => ["python", `from widget import version\nversion()  # => '${version}'`],
  },
  cargo: {
    programs: ["cargo", "rustc"],
    name: "widget",
    spec: (version) => `widget@=${version}`,
    manifest: (version) => [
      "Cargo.toml",
      `[package]\nname = "demo"\n\n[dependencies]\nwidget = "=${version}"`,
    ],
    code: (version) => ["rust", `widget::version(); // => "${version}"`],
  },
  go: {
    programs: ["go", "python3"],
    name: "example.com/widget",
    spec: (version) => `example.com/widget@v${version}`,
    manifest: (version) => [
      "go.mod",
      `module demo\n\ngo 1.19\n\nrequire (\n\texample.com/widget v${version}\n)`,
    ],
    code: (version) => ["go", `import "example.com/widget"\nwidget.Version() // => ${version}`],
  },
  composer: {
    programs: ["php", "composer"],
    name: "acme/widget",
    spec: (version) => `acme/widget:${version}`,
    manifest: (version) => ["composer.json", `{ "require": { "acme/widget": "${version}" } }`],
    code: (version) => [
      "php",
      `require 'vendor/autoload.php';\nuse Acme\\Widget\\About;\nAbout::version(); // => '${version}'`,
    ],
  },
  gem: {
    programs: ["ruby", "bundle"],
    name: "widget",
    spec: (version) => `widget:${version}`,
    manifest: (version) => [
      "Gemfile",
      `source "https://rubygems.org"\n\ngem 'widget', '${version}' # pinned`,
    ],
    code: (version) => ["ruby", `require "widget"\nwidget_version # => "${version}"`],
  },
};

/** `test`, or a skipped one, for an ecosystem's programs. */
export function testIn(ecosystem, ...more) {
  const place = (name) => (name === "uv" && process.env.CURRENT_PROGRAMS ? current(name) : name);
  return testWith(...ECOSYSTEMS[ecosystem].programs.map(place), ...more);
}

export function listing(ecosystem, specs, ...blocks) {
  return post(`packages:\n  ${ecosystem}: ${JSON.stringify(specs)}`, blocks.join(""));
}

/** A post that lists a version of widget, and states that it has another, or the same. */
export function widgetPost(ecosystem, version, stated = version) {
  const { spec, code } = ECOSYSTEMS[ecosystem];
  return listing(ecosystem, [spec(version)], block(...code(stated)));
}
