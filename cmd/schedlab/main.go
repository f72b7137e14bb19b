// Schedlab runs the computational experiments of scheduling papers.
package main

import (
	"github.com/schedlab/schedlab/cli"
	"github.com/schedlab/schedlab/solvers/catalogue"
)

func main() { cli.Main(catalogue.Problems()...) }
