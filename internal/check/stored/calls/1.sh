# Every command and flag of the first release.
. "$(dirname "$0")/call.sh"
cp "$RELEASE/examples/trades.csv" .

for mode in $modes; do
	call widemath round -2.5 --round "$mode"
	call widemath div 2 -3 --scale 38 --round "$mode"
	call widemath muldiv 18446744073709551615 18446744073709551615 7 --round "$mode"
	call widemath sqrt 2 --scale 18 --round "$mode"
	call widemath mul price size --in trades.csv --scale 2 --round "$mode" --as notional
	call widemath dot @4 @5 --in trades.csv --scale 3 --round "$mode"
done

# An exact result has the decimals that its operands imply.
call widemath mul 1.50 2
call widemath div 6 2
call widemath div 1 4
call widemath sqrt 0.0225
call widemath muldiv 1e30 1e30 4.5e+08 --scale 0
call widemath round 0.1234567890123456789012345678901234567890125 --scale 38
call widemath muldiv price size 8 --in trades.csv
call widemath sqrt size --in trades.csv --scale 6
call widemath sum SIZE --in trades.csv
call widemath dot price size --in - <trades.csv

# Bad data is 1, and a wrong call 2.
call widemath div 1 0
call widemath div 1 3
call widemath sqrt -1
call widemath mul 1e70 1e70
call widemath sum side --in trades.csv
call widemath sum missing --in trades.csv
call widemath mul 1
call widemath div 1 3 --scale 39
call widemath div 1 3 --round nearest

# The forms of a file, and how each is written back.
printf '\357\273\277Konto;Betrag\r\nA;1.234,50\r\n\r\nB;(0,25)\r\nC;3,5-\r\n' >german.csv
call widemath sum Betrag --in german.csv
call widemath mul Betrag 2 --in german.csv --out german.csv
call od -c german.csv
printf '\377\376a\0\t\0b\0\n\0002\0\t\0001\0.\0005\0\n\0' >utf16.csv
call widemath mul a b --in utf16.csv
call widemath mul a b --in utf16.csv --out written.csv
call od -c written.csv
printf '\366\345\355\340,n\n1.5,2\n' >cyrillic.csv
call widemath dot цена n --in cyrillic.csv --encoding windows-1251
printf 'sep=|\nMarket Value|note\n1 234.5|"a|b"\n12,34,567.00|c\n' >excel.csv
call widemath div market_value 2 --in excel.csv
printf 'Report\nname,2024,2025\na,1,2\nb,3,4\n' >years.csv
call widemath sum @3 --in years.csv --header 2
printf '1,5\n2,25\n' >bare.csv
call widemath sum @2 --in bare.csv --header none
call widemath sum @1 --in bare.csv --sep ';'
printf 'item,amount\na,"1,234"\n' >doubt.csv
call widemath sum amount --in doubt.csv --decimal point
call widemath sum amount --in doubt.csv --decimal comma
printf 'item,amount\na,1.5\nb,\nc,2\nTotal,3.5\n' >total.csv
call widemath sum amount --in total.csv --allow-empty --totals skip
call widemath sum amount --in total.csv --allow-empty --totals keep
call widemath mul amount 2 --in total.csv --allow-empty --totals keep

# What these print depends on the build and the machine.
for words in --help --version cpu verify; do
	call sh -c "widemath $words >/dev/null"
done
