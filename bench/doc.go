// Package bench measures each operation beside its peers, on the same seeded
// inputs. Every benchmark checks its answers against math/big.
//
// Names are key=value pairs, so benchstat can pivot them: benchstat -col /impl.
// The method and the figures are in docs/performance.md.
package bench
