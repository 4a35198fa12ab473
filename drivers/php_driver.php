<?php
// Runs the PHP blocks of one session. See src/snippets/runners/json-driver.ts.

namespace Octoproof;

final class Driver
{
    private static $requests;
    private static $events;
    private static array $request = [];

    public static function start(string $requests, string $events): void
    {
        self::$requests = fopen($requests, 're');
        self::$events = fopen($events, 'we');
        error_reporting(E_ALL & ~E_DEPRECATED);
        // A warning, such as for an undefined variable, means that the example is wrong.
        set_error_handler(static function (int $level, string $message, string $file, int $line): bool {
            if (error_reporting() & $level) {
                throw new \ErrorException($message, 0, $level, $file, $line);
            }
            return true;
        });
        register_shutdown_function(static function (): void {
            $error = error_get_last();
            if ($error && $error['type'] & (E_ERROR | E_COMPILE_ERROR)) {
                $message = preg_replace('/ in \S*block-\d+\.php:\d+/', ' in an earlier block', $error['message']);
                $line = $error['file'] === (self::$request['file'] ?? null) ? $error['line'] : null;
                self::send(['done' => true, 'error' => "Fatal error: $message", 'line' => $line]);
            }
        });
    }

    /** Answers requests until one asks to run a block, which must happen in the global scope. */
    public static function awaitBlock(): bool
    {
        while (($path = fgets(self::$requests)) !== false) {
            self::$request = json_decode(file_get_contents(rtrim($path)), true);
            if (self::$request['do'] === 'run') {
                return true;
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

    /** An include that runs to its end gives 1. */
    public static function finish(mixed $result): void
    {
        while (ob_get_level() > 0) {
            ob_end_flush();
        }
        self::send(['done' => true, 'hasReturned' => $result !== 1]);
    }

    public static function fail(\Throwable $error): void
    {
        $frames = [['file' => $error->getFile(), 'line' => $error->getLine()], ...$error->getTrace()];
        $own = array_filter($frames, static fn (array $frame): bool => ($frame['file'] ?? '') === self::file());
        $text = get_class($error) . ': ' . $error->getMessage();
        self::send(['done' => true, 'error' => $text, 'line' => reset($own)['line'] ?? null]);
    }

    public static function check(int $block, int $index, mixed $value, ?string $printed = null): mixed
    {
        if ($block !== self::$request['block']) {
            return $value;
        }
        $shown = self::show($value, []);
        try {
            $equal = self::isSame($value, eval("return (" . self::$request['markers'][$index]['expected'] . "\n);"));
        } catch (\Throwable) {
            $equal = false; // What cannot be evaluated is compared as text.
        }
        self::send(['check' => $index, 'equal' => $equal, 'shown' => $shown, 'printed' => $printed]);
        return $value;
    }

    public static function checkPrinted(int $block, int $index, mixed ...$values): string
    {
        $printed = implode('', $values);
        self::check($block, $index, count($values) === 1 ? $values[0] : $printed, $printed);
        return $printed;
    }

    /** Like ===, except that objects are compared by their fields, and NAN is itself. */
    private static function isSame(mixed $actual, mixed $expected): bool
    {
        return get_debug_type($actual) === get_debug_type($expected)
            && self::show($actual, []) === self::show($expected, [])
            && (!is_object($actual) || $actual == $expected);
    }

    private static function show(mixed $value, array $parents): string
    {
        if ($value instanceof \UnitEnum) {
            return get_class($value) . "::$value->name";
        }
        if (is_string($value) && preg_match('/[\x00-\x1f]/', $value)) {
            return '"' . addcslashes($value, "\0..\37\"\\\$") . '"';
        }
        if (!is_array($value) && !is_object($value)) {
            return $value === null ? 'null' : var_export($value, true);
        }
        if (in_array($value, $parents, true)) {
            return '*RECURSION*';
        }
        $fields = (array) $value;
        $isList = array_keys($fields) === array_keys(array_values($fields));
        $parts = [];
        foreach ($fields as $key => $field) {
            $shown = self::show($field, is_object($value) ? [...$parents, $value] : $parents);
            if (is_object($value)) {
                $parts[] = preg_replace('/^.*\0/s', '', (string) $key) . ": $shown";
            } else {
                $parts[] = $isList ? $shown : var_export($key, true) . " => $shown";
            }
        }
        $list = implode(', ', $parts);
        return is_object($value) ? get_debug_type($value) . " { $list }" : "[$list]";
    }

    private static function send(array $event): void
    {
        fwrite(self::$events, json_encode($event, JSON_INVALID_UTF8_SUBSTITUTE) . "\n");
    }
}

Driver::start($argv[1], $argv[2]);
while (Driver::awaitBlock()) {
    try {
        Driver::finish(include Driver::file());
    } catch (\Throwable $octoproofError) {
        Driver::fail($octoproofError);
    }
}
