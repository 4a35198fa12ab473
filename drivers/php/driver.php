<?php
// Runs the PHP blocks of one session. See src/snippets/runners/php/session.ts.

namespace Octoproof;

require __DIR__ . '/carry.php';
require __DIR__ . '/sites.php';

final class Driver
{
    private static $requests;
    private static $events;
    private static array $request = [];
    private static array $called = [];
    /** The block's first warning. It is thrown, so a catch that was meant for something else can take it. */
    private static ?\ErrorException $warning = null;

    public static function start(string $requests, string $events): void
    {
        self::$requests = fopen($requests, 're');
        self::$events = fopen($events, 'we');
        error_reporting(E_ALL);
        set_error_handler(self::class . '::handle');
        // Not a closure, which would be object #1.
        register_shutdown_function(self::class . '::shutDown');
    }

    public static function shutDown(): void
    {
        $error = error_get_last();
        if ($error && $error['type'] & (E_ERROR | E_COMPILE_ERROR)) {
            $message = preg_replace('/ in \S*(?:block|carried)-[\w-]+\.php:\d+/', ' in a block', $error['message']);
            $line = $error['file'] === (self::$request['file'] ?? null) ? $error['line'] : null;
            self::answer(['error' => "Fatal error: $message", 'line' => $line, 'lacks' => self::lacking($message), 'isFatal' => true]);
        } elseif (self::$warning) {
            self::fail(self::$warning);
        } else {
            self::send(['loaded' => get_included_files()]);
        }
    }

    /** Each function of a block that only defines starts with this. */
    public static function called(string $id): void
    {
        if (!isset(self::$called[$id])) {
            self::$called[$id] = true;
            self::send(['called' => $id]);
        }
    }

    public static function handle(int $level, string $message, string $file, int $line): bool
    {
        if (!(error_reporting() & $level)) {
            return false; // PHP still notes it for error_get_last().
        }
        if (!($level & (E_DEPRECATED | E_USER_DEPRECATED))) {
            // A warning, such as for an undefined variable, means that the example is wrong.
            throw self::$warning = new \ErrorException($message, 0, $level, $file, $line);
        }
        if ($file === (self::$request['file'] ?? null)) {
            self::send(['flaw' => "Deprecated: $message", 'line' => $line]);
        }
        return true;
    }

    /** Answers requests until one asks to run a block, which must happen in the global scope. */
    public static function awaitBlock(): bool
    {
        while (($path = fgets(self::$requests)) !== false) {
            self::$request = json_decode(file_get_contents(rtrim($path)), true);
            if (self::$request['do'] === 'exit') {
                return false;
            }
            if (self::$request['do'] === 'run') {
                Sites::watch(self::$request['sites']);
                // So that a block finds that it is the script that was started.
                $GLOBALS['argv'] = $_SERVER['argv'] = [$_SERVER['SCRIPT_FILENAME'] = $_SERVER['PHP_SELF'] = $_SERVER['SCRIPT_NAME'] = self::file()];
                $GLOBALS['argc'] = $_SERVER['argc'] = 1;
                return true;
            }
            if (self::$request['do'] === 'save') {
                self::send(['done' => true, 'lost' => Carry::save(self::$request)]);
                continue;
            }
            if (self::$request['do'] === 'prepare') {
                Carry::prepare(self::$request);
            }
            try {
                token_get_all(self::$request['code'] ?? '', TOKEN_PARSE);
                self::send(['done' => true]);
            } catch (\CompileError $error) {
                self::send(['done' => true, 'error' => "ParseError: {$error->getMessage()}", 'line' => $error->getLine()]);
            }
        }
        return false;
    }

    public static function file(): string
    {
        return self::$request['file'];
    }

    public static function finish(): void
    {
        while (ob_get_level() > 0) {
            ob_end_flush();
        }
        // Destructors and shutdown functions have yet to run.
        self::$warning ? self::fail(self::$warning) : self::answer(['hasEpilogue' => true]);
    }

    public static function fail(\Throwable $error): void
    {
        $frames = [['file' => $error->getFile(), 'line' => $error->getLine()], ...$error->getTrace()];
        $own = array_filter($frames, static fn (array $frame): bool => ($frame['file'] ?? '') === self::file());
        self::answer([
            'error' => get_class($error) . ': ' . $error->getMessage(),
            'line' => reset($own)['line'] ?? null,
            // PHP has no class for this, and says it only in the message.
            'isUnknownName' => get_class($error) === \Error::class && preg_match('/^(Class ".*" not found|Call to undefined)/', $error->getMessage()) === 1,
            'type' => get_class($error),
            'lacks' => self::lacking($error->getMessage()),
            'isCompileError' => $error instanceof \CompileError && $error->getFile() === self::file(),
        ]);
    }

    /** What the block would need to get past the error. */
    private static function lacking(string $message): ?array
    {
        $wordings = [
            'name' => '/^(?|(?:Class|Interface|Trait) "(.*)" not found|Call to undefined function (.*)|Undefined variable (.*)|Undefined constant "(.*)")/',
            'module' => '/^require\w*\(.*vendor\/autoload\.php\)/',
            'file' => '/^\w+\((.*)\): Failed to open stream: No such file/i',
        ];
        foreach ($wordings as $kind => $wording) {
            if (preg_match($wording, $message, $found)) {
                return ['kind' => $kind, 'name' => $found[1] ?? null];
            }
        }
        return null;
    }

    private static function answer(array $event): void
    {
        Carry::restore();
        self::$warning = null;
        self::send(['done' => true, 'loaded' => get_included_files()] + $event);
    }

    public static function send(array $event): void
    {
        fwrite(self::$events, json_encode($event, JSON_INVALID_UTF8_SUBSTITUTE) . "\n");
    }
}

Driver::start($argv[1], $argv[2]);
if (getenv('OCTOPROOF_AUTOLOAD')) {
    require getenv('OCTOPROOF_AUTOLOAD');
}
while (Driver::awaitBlock()) {
    try {
        include Driver::file();
        Driver::finish();
    } catch (\Throwable $octoproofError) {
        Driver::fail($octoproofError);
        unset($octoproofError);
    }
}
