package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/internal/query"
)

// compose turns the operands into a formula, and says what its names stand for. A column
// may be named 25%, so with a file such an operand is a number only if percentages is set.
func (j *job) compose(percentages bool) (err error) {
	j.columns, j.numbers = nil, nil
	if j.formula == "" {
		return j.parseFormula(j.Operands[0])
	}
	text := j.formula
	for _, operand := range j.Operands {
		term, err := j.term(operand, percentages || j.In == "")
		if err != nil {
			return err
		}
		text = strings.Replace(text, "%s", term, 1)
	}
	j.compiled, err = query.Compile(text)
	return err
}

func (j *job) parseFormula(text string) (err error) {
	j.compiled, err = query.Compile(text)
	switch {
	case err != nil:
		return query.Wrongf("%w (a name with spaces or signs goes in backquotes: `unit price`)", err)
	case j.In == "" && j.compiled.Names != nil:
		return query.Wrongf("the formula names %q: a column needs --in", j.compiled.Names[0])
	}
	j.columns = j.compiled.Names
	return nil
}

// term returns what stands for an operand in the formula.
func (j *job) term(operand string, percentages bool) (string, error) {
	number, err := j.constant(operand, percentages)
	switch {
	case err == nil && j.In == "":
		j.numbers = append(j.numbers, number)
		return fmt.Sprint("x", len(j.numbers)), nil
	case err == nil:
		x, err := parseOperand(number, !j.exact)
		if err != nil {
			return "", fmt.Errorf("operand %q: %w", operand, err)
		}
		return "(" + x.String() + ")", nil
	case j.In == "":
		return "", query.Wrongf("operand %q: %v (a column needs --in)", operand, err)
	case table.IsNumber(operand):
		return "", query.Wrongf("operand %q may be read two ways: write it with no separator of thousands, and a point for decimals", operand)
	}
	if !slices.Contains(j.columns, operand) {
		j.columns = append(j.columns, operand)
	}
	return fmt.Sprint("x", slices.Index(j.columns, operand)), nil
}

// constant reads an operand as a number. With a file, --decimal is about the file.
func (j *job) constant(operand string, percentages bool) (string, error) {
	mark := j.form.Mark
	if j.In != "" || mark == table.Undecided {
		mark = table.Point
		if strings.Contains(operand, ",") {
			mark = table.Undecided
		}
	}
	plain, isPercentage := mark.Percentage(operand)
	if isPercentage && percentages {
		return plain, nil
	}
	return mark.Read(operand)
}
