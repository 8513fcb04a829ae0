# Bash completion for the hddl-* tools. Flags and their values come from the tool's own --help.
_hddl() {
  local word=${COMP_LINE:0:COMP_POINT} choices
  word=${word##* }
  case $word in
  --*=*)
    choices=$("$1" --help | awk -v flag="${word%%=*}=" '
      $1 ~ /^-/ { inside = index($1, flag) == 1 }
      inside && $1 ~ /^=/ { print substr($1, 2) }')
    word=${word#*=}
    ;;
  -*) choices=$("$1" --help | awk '$1 ~ /^--?[a-zA-Z]/ { sub(/=.*/, "=", $1); print $1 }') ;;
  *) return ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
  if [[ ${COMPREPLY[0]-} == *= ]]; then compopt -o nospace 2>/dev/null || true; fi
}
complete -o default -F _hddl hddl-{opt,plan,verify,rewrite,repair,disturb,draw,bench}
