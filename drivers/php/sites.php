<?php
// Watches the statements before stated results. See src/snippets/results/claims.ts.

namespace Octoproof;

final class Sites
{
    private static array $sites = [];
    /** For each site, how its subject was shown when it was entered. A statement can run inside itself. */
    private static array $visits = [];

    public static function watch(array $sites): void
    {
        self::$sites = array_column($sites, null, 'id');
    }

    private static function isWatched(int $id): bool
    {
        return (self::$sites[$id]['limit'] ?? -1) >= 0;
    }

    public static function enter(int $id, mixed $subject): void
    {
        if (self::isWatched($id) && --self::$sites[$id]['limit'] >= 0) {
            self::$visits[$id][] = self::show($subject, []);
            fwrite(STDOUT, "\x1e\x1f<$id\x1f");
        }
    }

    public static function leave(int $id, mixed $subject): void
    {
        if (empty(self::$visits[$id])) {
            return;
        }
        fwrite(STDOUT, "\x1e\x1f>$id\x1f");
        $now = self::show($subject, []);
        if ($now !== array_pop(self::$visits[$id])) {
            Driver::send(['check' => $id, 'changed' => $now]);
        }
    }

    public static function raised(int $id, \Throwable $error): \Throwable
    {
        Driver::send(['check' => $id, 'raised' => get_class($error) . ': ' . $error->getMessage()]);
        return $error;
    }

    public static function value(int $id, mixed $value): mixed
    {
        if (self::isWatched($id) && self::$sites[$id]['wantsValue']) {
            Driver::send([
                'check' => $id,
                'shown' => self::show($value, []),
                'isVoid' => $value === null,
                'isLazy' => $value instanceof \Generator,
                'stated' => array_map(static fn (string $text) => self::evaluate($text, $value), self::$sites[$id]['expressions']),
            ]);
        }
        return $value;
    }

    /** For show:output. See src/snippets/results/displays.ts. */
    public static function display(mixed $value): mixed
    {
        if ($value !== null) {
            Driver::send(['display' => 0, 'forms' => ['text/plain' => self::show($value, [])]]);
        }
        return $value;
    }

    private static function evaluate(string $octoproofText, mixed $octoproofValue): ?array
    {
        // A warning here is not the block's, and what is evaluated prints nothing.
        set_error_handler(static fn () => throw new \Error());
        ob_start();
        try {
            $stated = eval("return ($octoproofText\n);");
            $equal = self::isSame($octoproofValue, $stated);
            ob_clean();
            var_dump($stated);
            $prints = [ob_get_contents(), print_r($stated, true), var_export($stated, true)];
            if ($stated instanceof \Stringable) {
                $prints[] = (string) $stated;
            }
            return ['equal' => $equal, 'alike' => $equal, 'prints' => $prints];
        } catch (\Throwable) {
            return null; // What cannot be evaluated is compared as text.
        } finally {
            ob_end_clean();
            restore_error_handler();
        }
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
        // An array can hold a reference to itself, which only its depth gives away.
        if (count($parents) > 30 || (is_object($value) && in_array($value, $parents, true))) {
            return '*RECURSION*';
        }
        $fields = (array) $value;
        $isList = array_keys($fields) === array_keys(array_values($fields));
        $parts = [];
        foreach ($fields as $key => $field) {
            $shown = self::show($field, [...$parents, $value]);
            if (is_object($value)) {
                $parts[] = preg_replace('/^.*\0/s', '', (string) $key) . ": $shown";
            } else {
                $parts[] = $isList ? $shown : var_export($key, true) . " => $shown";
            }
        }
        $list = implode(', ', $parts);
        return is_object($value) ? get_debug_type($value) . " { $list }" : "[$list]";
    }
}
