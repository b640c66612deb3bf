package parquetfile

import (
	"encoding/binary"
	"fmt"

	"github.com/apache/arrow-go/v18/arrow/decimal128"
	"github.com/apache/arrow-go/v18/arrow/decimal256"

	"github.com/widemath/widemath/wide"
)

// toDecimal128 reads big-endian two's complement integers of any length.
func toDecimal128[Bytes ~[]byte](dst []decimal128.Num, src []Bytes) error {
	dst = dst[:len(src)]
	for i, b := range src {
		if len(b) == 16 { // what most writers use beyond 18 digits
			dst[i] = decimal128.New(int64(binary.BigEndian.Uint64(b)), binary.BigEndian.Uint64(b[8:]))
			continue
		}
		// Each word is loaded from its own end of b, and the two may overlap. Shifting
		// the first drops the bytes that they share, and extends the sign.
		if 8 <= len(b) && len(b) < 16 {
			shared := uint(16-len(b)) * 8
			hi := int64(binary.BigEndian.Uint64(b)) >> min(shared, 63)
			dst[i] = decimal128.New(hi, binary.BigEndian.Uint64(b[len(b)-8:]))
			continue
		}
		if 0 < len(b) && len(b) < 8 {
			x := int64(int8(b[0]))
			for _, next := range b[1:] {
				x = x<<8 | int64(next)
			}
			dst[i] = decimal128.New(x>>63, uint64(x))
			continue
		}
		x, err := wide.FromBytes[wide.Int128](b)
		if err != nil || len(b) == 0 {
			return notDecimal(b)
		}
		dst[i] = decimal128.New(x.Hi, x.Lo)
	}
	return nil
}

// toDecimal256 is toDecimal128 for more than 38 digits.
func toDecimal256[Bytes ~[]byte](dst []decimal256.Num, src []Bytes) error {
	for i, b := range src {
		x, err := wide.FromBytes[wide.Int256](b)
		if err != nil || len(b) == 0 {
			return notDecimal(b)
		}
		dst[i] = decimal256.New(uint64(x.W3), x.W2, x.W1, x.W0)
	}
	return nil
}

func notDecimal(b []byte) error {
	return fmt.Errorf("the data is damaged: a value of %d bytes is no decimal of the column's precision", len(b))
}
