# Completion of pareto for fish.
function __pareto_offer
    set -l earlier (commandline -opc)
    set -l current (commandline -ct)
    set -l program $earlier[1]
    set -e earlier[1]
    command $program __complete ":$current" $earlier 2>/dev/null
end

function __pareto_offers
    set -l offer (__pareto_offer)
    test "$offer[1]" = $argv[1]
end

complete -c pareto -e
complete -c pareto -f -n '__pareto_offers words' -a '(__pareto_offer | tail -n +2)'
complete -c pareto -f -n '__pareto_offers folders' -a '(__fish_complete_directories (commandline -ct | string replace -r -- "^--[^=]*=" ""))'
