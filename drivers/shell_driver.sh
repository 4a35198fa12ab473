# Runs the shell blocks of one session: each request names a file to source.
# See src/snippets/runners/shell.ts, which starts each file with __octoproof_begin.
# The pipes are opened for each use, so that no snippet inherits them.

__octoproof_requests=$1
__octoproof_events=$2
__octoproof_status=0
__octoproof_job=
set --
shopt -s expand_aliases

__octoproof_tell() { builtin printf '{"done":true%s}\n' "$1" >>"$__octoproof_events"; }
__octoproof_listen() { IFS= builtin read -r __octoproof_request <"$__octoproof_requests"; }

# Before a command that follows a new background job, or a new line while there are any, waits
# until the background is idle. That is the pause in which a person would type.
__octoproof_pause() {
  [[ $BASH_SUBSHELL == 0 && -n ${!-} ]] || return 0
  [[ ${!-} != "$__octoproof_job" ]] || (($1 > __octoproof_paused)) || return 0
  __octoproof_job=$! __octoproof_paused=$1
  __octoproof_tell ',"isWaiting":true'
  __octoproof_listen
}

# Traps must be set from inside the sourced file, so this only prepares them.
# A script stops at its first failing command, as under set -e, but the shell lives on.
__octoproof_begin() {
  __octoproof_paused=1
  __octoproof_traps='trap "{ __octoproof_pause \$LINENO \"\$_\"; } 2>/dev/null" DEBUG'
  [[ $1 == script ]] || return 0
  __octoproof_traps+='; set -E; trap "__octoproof_failed=\$? __octoproof_line=\$LINENO; set +e; return \$__octoproof_failed 2>/dev/null" ERR'
}

# Gives the step the $? of the one before.
__octoproof_resume() { return "$__octoproof_status"; }

__octoproof_end() {
  __octoproof_status=$?
  __octoproof_finished=true
}

__octoproof_listen && __octoproof_tell ''
while { __octoproof_listen; } 2>/dev/null; do
  { __octoproof_finished=false __octoproof_line=0; } 2>/dev/null
  builtin source "$__octoproof_request"
  {
    __octoproof_returned=$?
    trap - ERR DEBUG
    set +E
    $__octoproof_finished || __octoproof_status=$__octoproof_returned
    __octoproof_tell ",\"status\":$__octoproof_status,\"line\":$__octoproof_line,\"hasFinished\":$__octoproof_finished"
  } 2>/dev/null
done
