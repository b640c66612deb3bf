package parquetfile

import (
	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/bitutil"
	"github.com/parquet-go/parquet-go/format"
)

// A columnReader reads one column of one row group.
type columnReader interface {
	// ready returns how many rows next can give at once, of which there must be some left.
	ready() (int, error)

	// next returns so many rows, which are good until the next call of any method.
	next(n int) (arrow.Array, error)

	skip(n int64) error
}

// A chunkReader reads a flat column from its pages.
type chunkReader struct {
	field      *Field
	codec      format.CompressionCodec
	keepsCodes bool  // whether it gives a dictionary array for a page of codes
	rowsAhead  int64 // of the row group, after the page in hand

	// The page in hand.
	left    int
	levels  runs // if the column is optional: 1 for a value, 0 for a null
	isCoded bool
	codes   runs   // if it is coded, or has booleans
	plain   values // if not

	dictionary     vector
	dictionaryData *array.Data // the same; nil until there is one

	*buffers
}

// buffers are the memory of a chunkReader, which its Scanner keeps for the next row group.
type buffers struct {
	pages                        pageReader
	page, dictionaryPage         []byte
	decoder, dictionaryDecoder   decoder
	dictionarySlots, slots, rows []byte
	validBits, booleanBits       []byte
	levelScratch, codeScratch    []int32
}

func (f *File) newChunkReader(group int, field *Field, keepsCodes bool, memory *buffers) (*chunkReader, error) {
	c := &f.footer.RowGroups[group].Chunks[field.firstLeaf]
	if stored := field.elements[0].physical().V; c.Meta.Type != stored && !c.Encrypted.Valid {
		return nil, damaged("the footer says that it is both %v and %v", stored, c.Meta.Type)
	}
	r := &chunkReader{field: field, codec: c.Meta.Codec, rowsAhead: f.Rows(group), buffers: memory}
	r.keepsCodes = keepsCodes || field.Type.ID() == arrow.STRING
	return r, r.pages.open(f, c)
}

func (r *chunkReader) element() *element { return &r.field.elements[0] }
func (r *chunkReader) isOptional() bool  { return r.element().RepetitionType.V == format.Optional }
func (r *chunkReader) isBoolean() bool   { return r.element().physical().V == format.Boolean }

func (r *chunkReader) ready() (int, error) {
	if r.left > 0 {
		return r.left, nil
	}
	if err := r.advance(); err != nil {
		return 0, err
	}
	return r.left, r.readPage()
}

func (r *chunkReader) next(n int) (arrow.Array, error) {
	r.left -= n
	var levels []int32
	var valid []byte
	present := n
	if r.isOptional() && !r.levels.skipRepeats(1, n) {
		levels = sized(&r.levelScratch, n)
		if err := r.levels.read(levels); err != nil {
			return nil, err
		}
		valid = pack(&r.validBits, levels)
		present = bitutil.CountSetBits(valid, 0, n)
	}
	if present == 0 {
		return array.NewNull(n), nil
	}
	v, err := r.nextValues(present)
	if err != nil {
		return nil, err
	}
	if present < n {
		rows := sized(&r.rows, len(v.slots)+(n-present)*v.width)
		spread(rows, &v, levels)
		v.slots = rows
	}
	if r.isBoolean() {
		v.slots = pack(&r.booleanBits, arrow.GetData[int32](v.slots))
	}
	return array.MakeFromData(v.data(n, valid, n-present)), nil
}

var errCode = damaged("a page has a code that is not in its dictionary")

// nextValues returns the next n values of the page, which are those of rows that are not null.
func (r *chunkReader) nextValues(n int) (vector, error) {
	if !r.isCoded && !r.isBoolean() {
		src, err := r.plain.take(n)
		if err != nil {
			return vector{}, err
		}
		return vectorOf(r.field, src, &r.slots)
	}
	codes := sized(&r.codeScratch, n)
	if err := r.codes.read(codes); err != nil {
		return vector{}, err
	}
	v := vector{dataType: r.field.Type, slots: arrow.GetBytes(codes), width: int32Bytes}
	switch {
	case !r.isCoded:
		return v, nil
	case r.dictionaryData == nil || !allBelow(codes, r.dictionaryData.Len()):
		return vector{}, errCode
	case r.keepsCodes:
		v.dataType, v.dictionary = dictionaryOf(r.dictionary.dataType), r.dictionaryData
		return v, nil
	}
	v = vector{dataType: r.dictionary.dataType, slots: sized(&r.slots, n*r.dictionary.width), width: r.dictionary.width}
	gather(v.slots, &r.dictionary, codes)
	return v, nil
}

func dictionaryOf(t arrow.DataType) arrow.DataType {
	return &arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int32, ValueType: t}
}

// skip reads only the page in which it ends.
func (r *chunkReader) skip(n int64) error {
	for n > 0 {
		if r.left == 0 {
			if err := r.advance(); err != nil {
				return err
			}
			if int64(r.left) <= n {
				n, r.left = n-int64(r.left), 0
				continue
			}
			if err := r.readPage(); err != nil {
				return err
			}
		}
		const most = 4096
		step := min(n, int64(r.left), most)
		if _, err := r.next(int(step)); err != nil {
			return err
		}
		n -= step
	}
	return nil
}
