#compdef pareto
# Completion of pareto for zsh.
_pareto() {
	local -a lines
	lines=("${(@f)$(command ${~words[1]} __complete ":$PREFIX" "${(@Q)words[2,CURRENT-1]}" 2>/dev/null)}")
	case $lines[1] in
	files) compset -P '--*='; _files ;;
	folders) compset -P '--*='; _files -/ ;;
	*)
		shift lines
		lines=("${(@)lines//:/\\:}")
		lines=("${(@)lines/$'\t'/:}")
		_describe pareto lines
		;;
	esac
}
if [[ $funcstack[1] == _pareto ]]; then
	_pareto "$@"
else
	compdef _pareto pareto
fi
