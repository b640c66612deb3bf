package block

// SmallTable is the most elements that AVX-512 keeps in registers, where a gather is a
// few permutations.
const SmallTable = 64

// Gather sets dst[i] to table[indices[i]]. It sets outOfRange to the rows whose index is
// past the end, and makes them zero. The table may have any length.
func Gather[T any](dst, table []T, indices []uint32, outOfRange *Mask) {
	*outOfRange = Mask{}
	gatherFrom(0, dst, table, indices, outOfRange)
}

// Gather64 is [Gather] for 64-bit elements.
func Gather64(dst, table []int64, indices []uint32, outOfRange *Mask) {
	*outOfRange = Mask{}
	dst = dst[:len(indices)]
	asm, n := split(indices, nil)
	if n > 0 && asm.gather != nil && 0 < len(table) && len(table) <= SmallTable {
		raceRead(table)
		asm.gather(n, &dst[0], &indices[0], &table[0], len(table), &outOfRange[0])
	} else {
		n = 0
	}
	gatherFrom(n, dst, table, indices, outOfRange)
}

func gatherFrom[T any](from int, dst, table []T, indices []uint32, outOfRange *Mask) {
	var zero T
	dst = dst[:len(indices)]
	for i := uint(from); i < uint(len(indices)); i++ {
		index := uint(indices[i])
		if index < uint(len(table)) {
			dst[i] = table[index]
		} else {
			dst[i] = zero
			outOfRange.Add(int(i))
		}
	}
}
