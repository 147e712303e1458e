#!/usr/bin/env bash
# Installs what is missing on Debian or Ubuntu, as root or through sudo. Elsewhere it says what is missing.
#
#   scripts/setup.sh [run]     PostgreSQL, PostGIS, GDAL's tools, CBC and HiGHS
#   scripts/setup.sh test      those, and PgBouncer
#   scripts/setup.sh desktop   those, and QGIS, Xvfb, Chromium and LibreOffice Calc
#   scripts/setup.sh lint      only flake8 and mypy
set -euo pipefail

readonly purpose=${1:-run}
readonly oldest_postgres=14
readonly brew_line='brew install postgresql@18 postgis gdal highs cbc pgbouncer flake8 mypy'
scripts=$(cd "$(dirname "$0")" && pwd)
lists_updated=false

fail() {
	echo "setup: $*" >&2
	exit 1
}

has() { PATH=$PATH:/usr/sbin command -v "$1" >/dev/null; }

as_root() {
	if [[ $EUID -eq 0 ]]; then
		"$@"
	else
		sudo --preserve-env=http_proxy,https_proxy,no_proxy,NODE_EXTRA_CA_CERTS env "PATH=$PATH:/usr/sbin:/sbin" "$@"
	fi
}

# Ends the script unless packages can be installed here. The arguments name what is missing.
prepare_apt() {
	has apt-get || fail "missing: $*. With Homebrew: $brew_line"
	[[ $EUID -eq 0 ]] || has sudo || fail "missing: $*. There is no sudo here, so run scripts/setup.sh $purpose as root."
	if ! $lists_updated; then
		# One unreachable source need not stop an installation from the others.
		as_root apt-get update -qq || true
		lists_updated=true
	fi
}

install_packages() {
	[[ $# -gt 0 ]] || return 0
	prepare_apt "$@"
	echo "setup: installing $*" >&2
	as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y -qq --no-install-recommends -o DPkg::Lock::Timeout=300 "$@" >&2
}

is_offered() { apt-cache policy "$1" 2>/dev/null | grep -E '^ +[0-9]+ ' >/dev/null; }

# Prints the major version of each usable server, then whether it has PostGIS.
servers() {
	local program version
	for program in ${FUELSHED_POSTGRES_BIN:+"$FUELSHED_POSTGRES_BIN/postgres"} "$(command -v postgres || true)" \
		/usr/lib/postgresql/*/bin/postgres /usr/pgsql-*/bin/postgres \
		{/opt/homebrew,/usr/local,/home/linuxbrew/.linuxbrew}/opt/postgresql*/bin/postgres \
		/Applications/Postgres.app/Contents/Versions/*/bin/postgres; do
		[[ -x $program ]] || continue
		version=$("$program" --version | sed -E 's/.*\(PostgreSQL\) ([0-9]+).*/\1/')
		((version >= oldest_postgres)) || continue
		if [[ -f $("${program%/*}/pg_config" --sharedir 2>/dev/null)/extension/postgis.control ]]; then
			echo "$version postgis"
		else
			echo "$version plain"
		fi
	done
}

install_database() {
	[[ $(servers) != *postgis* ]] || return 0
	[[ -n $(servers) ]] || install_packages postgresql
	local version
	version=$(servers | sort -n | tail -1 | cut -d' ' -f1)
	[[ -n $version ]] || fail "this system's PostgreSQL is older than $oldest_postgres; add the repository at apt.postgresql.org"
	install_packages "postgresql-$version-postgis-3" "postgresql-$version-postgis-3-scripts"
}

install_programs() {
	local missing=()
	has ogr2ogr && has gdalwarp || missing+=(gdal-bin)
	has cbc || missing+=(coinor-cbc)
	if [[ $purpose != run ]]; then
		has pgbouncer || missing+=(pgbouncer)
	fi
	if [[ $purpose == desktop ]]; then
		[[ -d /usr/lib/python3/dist-packages/qgis/core ]] || missing+=(python3-qgis qgis-providers)
		has qgis || missing+=(qgis)
		has xvfb-run && has xauth || missing+=(xvfb xauth)
		[[ -e /usr/lib/libreoffice/program/libsclo.so ]] || missing+=(libreoffice-calc)
		if ! has chromium && ! has chromium-browser; then
			prepare_apt chromium
			if is_offered chromium; then missing+=(chromium); else missing+=(chromium-browser); fi
		fi
	fi
	install_packages ${missing[@]+"${missing[@]}"}
}

install_highs() {
	! has highs || return 0
	prepare_apt highs
	if is_offered highs; then
		install_packages highs
		return
	fi
	has node || install_packages nodejs
	has npm || install_packages npm
	echo "setup: installing the WebAssembly build of HiGHS as /usr/local/bin/highs" >&2
	if ! as_root bash "$scripts/highs/install.sh" /usr/local >&2; then
		[[ $purpose == run ]] || fail "the tests need HiGHS, which could not be installed"
		echo "setup: HiGHS could not be installed; the method milp will use CBC" >&2
	fi
}

case $purpose in
run | test | desktop)
	install_database
	install_programs
	install_highs
	;;
lint) has flake8 && has mypy || install_packages flake8 mypy ;;
*) fail "usage: scripts/setup.sh [run|test|desktop|lint]" ;;
esac
