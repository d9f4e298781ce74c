package report

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"iter"

	"github.com/verdict/verdict/internal/arith/floatmath"
)

// A jsonArray makes its items one at a time, so that a long one takes little memory.
type jsonArray iter.Seq[any]

// write puts each item on a line of its own.
func (a jsonArray) write(w *bufio.Writer) error {
	w.WriteString("[")
	var line bytes.Buffer
	separator := ""
	for item := range a {
		line.Reset()
		if err := newEncoder(&line).Encode(item); err != nil {
			return err
		}
		w.WriteString(separator + "\n  ")
		if _, err := w.Write(bytes.TrimSpace(line.Bytes())); err != nil {
			return err
		}
		separator = ","
	}
	_, err := w.WriteString("\n]\n")
	return err
}

func writeJSON(w *bufio.Writer, value any) error {
	if array, ok := value.(jsonArray); ok {
		return array.write(w)
	}
	encoder := newEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// newEncoder returns an encoder that leaves < and > readable.
func newEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder
}

// A jsonFloat is null in JSON when it is not finite.
type jsonFloat float64

func (x jsonFloat) MarshalJSON() ([]byte, error) {
	if !floatmath.Finite(float64(x)) {
		return []byte("null"), nil
	}
	return []byte(digits(float64(x), -1)), nil
}

// A jsonObject is a JSON object whose members keep their order. Nil is {}.
type jsonObject[V any] []jsonMember[V]

type jsonMember[V any] struct {
	key   string
	value V
}

func (o *jsonObject[V]) add(key string, value V) { *o = append(*o, jsonMember[V]{key, value}) }

func (o jsonObject[V]) MarshalJSON() ([]byte, error) {
	out := bytes.NewBufferString("{")
	encoder := newEncoder(out)
	for i, m := range o {
		if i > 0 {
			out.WriteByte(',')
		}
		if err := encoder.Encode(m.key); err != nil {
			return nil, err
		}
		out.WriteByte(':')
		if err := encoder.Encode(m.value); err != nil {
			return nil, err
		}
	}
	out.WriteByte('}')
	return out.Bytes(), nil
}

// jsonList applies convert to each item. The result is [] in JSON, never null,
// when there are none.
func jsonList[T, V any](items []T, convert func(T) V) []V {
	values := make([]V, len(items))
	for i, item := range items {
		values[i] = convert(item)
	}
	return values
}
