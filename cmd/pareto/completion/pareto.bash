# Completion of pareto for bash 3.2 and later.
_pareto() {
	# Bash splits --flag=value and bb:final into several words. Join them again.
	local words=() word glue="" i
	for ((i = 1; i <= COMP_CWORD; i++)); do
		word=${COMP_WORDS[i]}
		if [[ ${#words[@]} -gt 0 && ($word == [=:] || $glue && $word) ]]; then
			words[${#words[@]} - 1]+=$word
		else
			words+=("$word")
		fi
		if [[ $word == [=:] ]]; then glue=yes; else glue=""; fi
	done
	local current=${words[${#words[@]} - 1]} typed=$2 kind
	COMPREPLY=()
	{
		read -r kind
		while IFS=$'\t' read -r word _; do
			COMPREPLY+=("${word#"${current%"$typed"}"}")
		done
	} < <(command "${1/#\~/$HOME}" __complete ":$current" "${words[@]:0:${#words[@]}-1}" 2>/dev/null)
	case $kind in
	words) compopt +o default 2>/dev/null ;;
	folders) compopt +o default -o dirnames 2>/dev/null ;;
	esac
	return 0
}
complete -o default -F _pareto pareto
