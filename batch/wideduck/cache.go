package main

import (
	"strings"
	"sync"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/internal/formula"
)

// A compiled formula takes the inputs that its text names, and no others.
type compiled struct {
	*column.Formula
	text  string
	names []string
}

func compile(text string) (*compiled, error) {
	expr, err := formula.Parse(text)
	if err != nil {
		return nil, err
	}
	f, err := column.Compile(text, expr.Names...)
	if err != nil {
		return nil, err
	}
	return &compiled{Formula: f, text: text, names: expr.Names}, nil
}

// A formula's memory grows with its text, so the cache bounds that as well as their number.
const (
	keptFormulas = 1024
	keptBytes    = 8 * formula.MaxLength
)

// A cache keeps formulas by their text. It is safe for concurrent use.
type cache struct {
	lock   sync.RWMutex
	byText map[string]*compiled
	bytes  int // of the texts
}

// formulas serves every database in the process.
var formulas = cache{byText: map[string]*compiled{}}

// get does not keep its argument, which may be DuckDB's memory.
func (c *cache) get(text string) (*compiled, error) {
	c.lock.RLock()
	f := c.byText[text]
	c.lock.RUnlock()
	if f != nil {
		return f, nil
	}
	f, err := compile(strings.Clone(text))
	if err == nil {
		c.add(f)
	}
	return f, err
}

func (c *cache) add(f *compiled) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.byText[f.text] != nil { // another thread was quicker
		return
	}
	// A map's order is random. Dropping formulas so still keeps most of a set that is a little
	// too large, where dropping the oldest would keep none.
	for text := range c.byText {
		if len(c.byText) < keptFormulas && c.bytes+len(f.text) <= keptBytes {
			break
		}
		delete(c.byText, text)
		c.bytes -= len(text)
	}
	c.byText[f.text] = f
	c.bytes += len(f.text)
}
