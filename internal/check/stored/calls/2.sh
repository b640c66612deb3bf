# Formulas, totals by key, exports and Parquet. widemath-beam is slow to link, and ci/batch holds
# its output to that of widemath-parquet.
. "$(dirname "$0")/1.sh"

for formula in 'price*size*(1-0.0025)' 'price/size' '-price + 2*size - 1' 'max(price*0.0025, 1) - min(size, 2)' \
	'abs(3000 - price)' 'round(price*size, 2, "floor")/3' '(price >= 3125.07)*size + (size != 900)' '1 < size == 1' \
	'`price` * @5'; do
	call widemath eval "$formula" --in trades.csv --scale 4 --as value
	call widemath total "$formula" --in trades.csv --scale 4 --round ceil --by symbol
	call widemath total "$formula" --in trades.csv --round trunc
done
call widemath eval '1/8 + 0.025'
call widemath mul 200 2.5%
call widemath eval 'price*size/4' --in trades.csv
call widemath total 'price*size/4' --in trades.csv --by side
call widemath sum size --in trades.csv --by symbol
call widemath dot price size --in trades.csv --by side --scale 2 --out totals.csv
call cat totals.csv
call widemath eval '1 +'
call widemath total 'price/(size-900)' --in trades.csv --scale 2

printf 'key,n\n=1+1,1\n"a,b",2\n buy ,3\nBUY,4\n,5\n10,6\n2,7\n\nother,table\nx,y\n' >keys.csv
call widemath sum n --by key --in keys.csv --end 8

# The exports that the release read, and did not refuse.
cp "$RELEASE"/cmd/widemath/internal/cli/testdata/* .
awk -F '\t' 'NR > 1 && $4 == "none" { print $2, "--in", $1 }' cases.tsv | while read -r arguments; do
	call widemath $arguments
done

# The release runs first, so both runs read the files that it wrote.
[ -f "$SHARED/positions-1.parquet" ] || for part in 1 2; do
	widemath-parquet demo --rows "${part}500" --out "$SHARED/positions-$part.parquet" >/dev/null 2>&1
done
cp "$SHARED"/positions-?.parquet .
call widemath-parquet demo --rows 1000
for mode in $modes; do
	call widemath-parquet total 'qty*price*fx*(1-haircut)' --in 'positions-*.parquet' --by desk --scale 2 --round "$mode"
done
call widemath-parquet total 1 --in 'positions-*.parquet'
call widemath-parquet total 'qty*price' --in positions-1.parquet --by account --out totals.csv
call cksum totals.csv
call widemath-parquet eval 'qty*price' --in 'positions-*.parquet' --out exact.parquet
call widemath-parquet eval 'result/fx' --in exact.parquet --out exact.parquet --as value --scale 3 --round floor
call widemath-parquet total result --in exact.parquet --by desk
call widemath-parquet total value --in exact.parquet --by desk
call widemath-parquet total 'qty/0' --in positions-1.parquet
call widemath-parquet total missing --in positions-1.parquet
