package bsonvalue

import (
	"encoding/hex"
	"math/rand/v2"
	"testing"
)

// The module internal/check/encoders holds this package to MongoDB's driver. These tests
// need only Go.

// The bytes are worked out from the layout: the exponent 0 is 6176·2 = 0x3040 in the top two.
func TestKnownValues(t *testing.T) {
	for _, c := range []struct {
		number string
		typ    byte
		data   string
	}{
		{"0", decimal128, "00000000000000000000000000004030"},
		{"-12.34", decimal128, "d2040000000000000000000000003cb0"},
		{"18446744073709551616", decimal128, "00000000000000000100000000004030"},
		{"1.0000000000000000000000000000000001", text, "25000000" + hex.EncodeToString([]byte("1.0000000000000000000000000000000001")) + "00"},
	} {
		typ, data := Encode(c.number, true)
		if typ != c.typ || hex.EncodeToString(data) != c.data {
			t.Errorf("%s is written as type %#x, %x, want %#x, %s", c.number, typ, data, c.typ, c.data)
		}
		if got, err := (Value{Type: typ, Data: data}).Number(); got != c.number || err != nil {
			t.Errorf("%s is read as %s, %v", c.number, got, err)
		}
	}
}

func TestDamagedDocuments(t *testing.T) {
	const sound = "\x2b\x00\x00\x00" + "\x12lo\x00\x05\x00\x00\x00\x00\x00\x00\x00" + "\x02hi\x00\x02\x00\x00\x007\x00" +
		"\x03d\x00\x05\x00\x00\x00\x00" + "\x08ok\x00\x01" + "\x0an\x00" + "\x00"
	names := []string{"lo", "hi", "d", "ok", "n"}
	if _, err := (Value{Type: document, Data: []byte(sound)}).Fields(names...); err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		data := []byte(sound)
		for range 1 + random.IntN(3) {
			data[random.IntN(len(data))] = []byte{0, 1, 2, 3, 5, 0x13, 0x7f, 0xff}[random.IntN(8)]
		}
		fields, err := Value{Type: document, Data: data}.Fields(names...)
		if (err == nil) != (len(fields) == len(names)) {
			t.Fatalf("%q: %d fields, and %v", data, len(fields), err)
		}
		for _, field := range fields {
			field.Number() // must not panic
		}
	}
}
