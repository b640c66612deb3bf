package main

import (
	"bytes"
	"encoding/base64"
	"runtime"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/ipc"
)

func TestADamagedArrowSchemaTakesLittleMemory(t *testing.T) {
	metadata := arrow.NewMetadata([]string{"k"}, []string{"v"})
	schema := arrow.NewSchema([]arrow.Field{
		{Name: "at", Type: &arrow.TimestampType{TimeZone: "Asia/Tokyo"}, Metadata: metadata},
		{Name: "legs", Type: arrow.ListOf(cents)},
	}, &metadata)
	var sound bytes.Buffer
	if err := ipc.NewWriter(&sound, ipc.WithSchema(schema)).Close(); err != nil {
		t.Fatal(err)
	}
	if got := decodeSchema(base64.StdEncoding.EncodeToString(sound.Bytes())); !schema.Equal(got) {
		t.Fatalf("the sound schema gave %v", got)
	}
	for at := range sound.Len() {
		damaged := bytes.Clone(sound.Bytes())
		damaged[at] ^= 1
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		decodeSchema(base64.StdEncoding.EncodeToString(damaged))
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; taken > 1<<20 {
			t.Errorf("with byte %d damaged, it took %d bytes", at, taken)
		}
	}
}
