"""Finds the line of an error. Jupyter's protocol has no field for it, and each kernel words it otherwise."""


def statements_of(lines, state_of):
    """Each as its first line, the line after its last, and whether the kernel can parse it."""
    found = []
    start = 0
    for end in range(1, len(lines) + 1):
        following = next((line for line in lines[end:] if line.strip()), "")
        if not lines[end - 1].strip() or following[:1].isspace():
            continue
        state = state_of("\n".join(lines[start:end]) + "\n\n")
        # A line such as "else:" is nothing by itself, and goes on with the statement before it.
        if state == "invalid" and found:
            joined = state_of("\n".join(lines[found[-1][0] : end]) + "\n\n")
            if joined != "invalid":
                start, state = found.pop()[0], joined
        if state == "incomplete" and following:
            continue
        found.append((start, end, state not in ("invalid", "incomplete")))
        start = end
    return found


def failing_line(code, error, state_of, execute):
    """Runs the block again, a statement at a time, until it gives the same error."""
    lines = code.split("\n")
    statements = statements_of(lines, state_of)
    for start, end, is_valid in statements:
        if not is_valid:
            return end
    for start, end, is_valid in statements:
        is_only = len(statements) == 1
        again = error if is_only else execute("\n".join(lines[start:end]))
        if again:
            return first_of_code(lines, start, end) if again == error else None
    return None


def first_of_code(lines, start, end):
    return next(number for number in range(start, end) if lines[number].strip()) + 1
