// Package encoders puts every type that can be stored through the encoders that users have, in
// memory. Its tests hold what docs/encodings.md says.
//
// The folder testdata/N has what the release of format N wrote, as in package stored. So this
// package, but for its tests, may use only what the first release exports.
package encoders

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"encoding/xml"

	burntsushi "github.com/BurntSushi/toml"
	"github.com/aws/aws-sdk-go-v2/feature/dynamodb/attributevalue"
	"github.com/ethereum/go-ethereum/rlp"
	"github.com/fxamacker/cbor/v2"
	goccy "github.com/goccy/go-yaml"
	pelletier "github.com/pelletier/go-toml/v2"
	"github.com/vmihailenco/msgpack/v5"
	bson1 "go.mongodb.org/mongo-driver/bson"
	"go.mongodb.org/mongo-driver/v2/bson"
	"go.yaml.in/yaml/v3"
	sigs "sigs.k8s.io/yaml"
)

// An Encoder is a library's pair of functions.
type Encoder struct {
	Name      string
	Marshal   func(v any) ([]byte, error)
	Unmarshal func(data []byte, v any) error
}

// The encoders, each with its default settings unless its name says otherwise.
var (
	JSON           = Encoder{"json", json.Marshal, json.Unmarshal}
	XML            = Encoder{"xml", marshalXML, xml.Unmarshal}
	Gob            = Encoder{"gob", marshalGob, unmarshalGob}
	YAML           = Encoder{"yaml", yaml.Marshal, yaml.Unmarshal}
	GoccyYAML      = Encoder{"goccy-yaml", goccy.Marshal, goccy.Unmarshal}
	SigsYAML       = Encoder{"sigs-yaml", sigs.Marshal, func(data []byte, v any) error { return sigs.Unmarshal(data, v) }}
	BurntSushiTOML = Encoder{"burntsushi-toml", burntsushi.Marshal, burntsushi.Unmarshal}
	PelletierTOML  = Encoder{"pelletier-toml", pelletier.Marshal, pelletier.Unmarshal}
	Msgpack        = Encoder{"msgpack", msgpack.Marshal, msgpack.Unmarshal}
	MsgpackArrays  = Encoder{"msgpack-arrays", marshalMsgpackArrays, msgpack.Unmarshal}
	CBOR           = Encoder{"cbor", cbor.Marshal, cbor.Unmarshal}
	BSON           = Encoder{"bson", bson.Marshal, bson.Unmarshal}
	BSON1          = Encoder{"bson-v1", bson1.Marshal, bson1.Unmarshal}
	RLP            = Encoder{"rlp", rlp.EncodeToBytes, rlp.DecodeBytes}
	DynamoDB       = dynamoDB("dynamodb", false)
	DynamoDBText   = dynamoDB("dynamodb-marshalers", true)
)

// All lists the encoders.
var All = []Encoder{
	JSON, XML, Gob, YAML, GoccyYAML, SigsYAML, BurntSushiTOML, PelletierTOML,
	Msgpack, MsgpackArrays, CBOR, BSON, BSON1, RLP, DynamoDB, DynamoDBText,
}

// marshalXML names the root, since a struct that is made by reflection has no name.
func marshalXML(v any) ([]byte, error) {
	var b bytes.Buffer
	err := xml.NewEncoder(&b).EncodeElement(v, xml.StartElement{Name: xml.Name{Local: "row"}})
	return b.Bytes(), err
}

func marshalGob(v any) ([]byte, error) {
	var b bytes.Buffer
	err := gob.NewEncoder(&b).Encode(v)
	return b.Bytes(), err
}

func unmarshalGob(data []byte, v any) error { return gob.NewDecoder(bytes.NewReader(data)).Decode(v) }

func marshalMsgpackArrays(v any) ([]byte, error) {
	var b bytes.Buffer
	e := msgpack.NewEncoder(&b)
	e.UseArrayEncodedStructs(true)
	err := e.Encode(v)
	return b.Bytes(), err
}

// dynamoDB keeps an item as the JSON that the service is sent.
func dynamoDB(name string, useMarshalers bool) Encoder {
	marshal := func(v any) ([]byte, error) {
		item, err := attributevalue.MarshalMapWithOptions(v, func(o *attributevalue.EncoderOptions) {
			o.UseEncodingMarshalers = useMarshalers
		})
		if err != nil {
			return nil, err
		}
		text, err := attributevalue.MarshalMapJSON(item)
		if err != nil {
			return nil, err
		}
		return sortKeys(text)
	}
	unmarshal := func(data []byte, v any) error {
		item, err := attributevalue.UnmarshalMapJSON(data)
		if err != nil {
			return err
		}
		return attributevalue.UnmarshalMapWithOptions(item, v, func(o *attributevalue.DecoderOptions) {
			o.UseEncodingUnmarshalers = useMarshalers
		})
	}
	return Encoder{name, marshal, unmarshal}
}

// sortKeys makes an item's JSON the same in every run. Its numbers are all in strings.
func sortKeys(text []byte) ([]byte, error) {
	var tree any
	if err := json.Unmarshal(text, &tree); err != nil {
		return nil, err
	}
	return json.Marshal(tree)
}
