# The scripts of this folder print what the commands on PATH do. ci/compat runs N.sh in an empty
# folder with the commands of release N, and again with today's, and the two must print the same.
# RELEASE is the folder of that release's source, and SHARED one that both runs may use.

# call runs a command, and prints it with its output and its exit status. Messages may
# improve, so standard error is left out.
call() {
	echo "\$ $*"
	"$@" 2>/dev/null && echo "[0]" || echo "[$?]"
}

modes="exact trunc floor ceil away half-up half-down half-even"
