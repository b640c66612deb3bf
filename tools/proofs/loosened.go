package main

// loosened has, for each constant of internal/bounds, values under which some model must fail.
// A constant that can be wrong in both directions has one for each.
var loosened = map[string][]string{
	"Chunk": {"4097"},

	"RatioDivisor":     {"1<<63 + 1"},
	"RatioRoom":        {"1 - 0x1p-50"},
	"LoweredOne":       {"1 - 0x1p-50", "1 - 0x1p-48"},
	"EstimatedDivisor": {"1<<64 - 1<<31"},

	"NarrowBits":        {"52"},
	"NarrowDivisorBits": {"51"},
	"SmallDivisorAVX2":  {"1 << 38"},

	"CoarseRoom":       {"1 << 13"},
	"CoarseMargin":     {"1 << 13", "1 << 15"},
	"AnyDivisor":       {"1<<64 - 1<<28"},
	"PlainDivisorFrom": {"1 << 15"},
	"PlainDivisorTo":   {"1 << 52"},
	"FractionBits":     {"35", "37"},
	"SmallDivisor":     {"1<<36 + 1"},
	"RatioLift":        {"1 << 12", "1 << 13"},
	"RatioSlackBits":   {"12", "35"},
	"DivisorLift":      {"2", "4"},
	"DivisorSlackBits": {"1", "35"},
	"EachLift":         {"0", "4"},
	"EachSlackBits":    {"1", "31"},
	"EachFractionBits": {"3", "40"},

	"PairBits":         {"105"},
	"PairDivisorBits":  {"104"},
	"PairBitsAVX2":     {"104"},
	"QuotientBitsAVX2": {"100"},
	"ProductBitsAVX2":  {"161"},
	"FarRemainder":     {"0x1p59", "0x1p62"},

	"RootOfZero":    {"0x1p-4", "0x1p-2"},
	"RootLead":      {"0.125", "1"},
	"LoweredSquare": {"1 - 0x1p-50", "1 - 0x1p-46"},
	"RootStepLift":  {"0x1p-14", "0x1p-9"},
	"RootHighWord":  {"1<<64 - 1<<12"},
	"RootBitsAVX2":  {"104"},

	"Steps64":        {"1"},
	"Steps128":       {"3"},
	"StepsLimbs":     {"3"},
	"StepsRoot":      {"1"},
	"FloatBits":      {"1022"},
	"SpareSteps":     {"1", "17"},
	"SurelyDoubtful": {"48", "51"},
	"EstimateBits":   {"44"},
	"SettleSteps":    {"49"},
	"SettleBits":     {"171"},

	"RadixBits":    {"49"},
	"SpareBits":    {"1"},
	"MostTerms":    {"22"},
	"FloatLimbs":   {"18", "22"},
	"QuotientBits": {"1025"},
}
