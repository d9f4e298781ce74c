//go:build !unix && !windows

package vector

import "errors"

func executable([]byte) ([]byte, error) { return nil, errors.ErrUnsupported }

func unmap([]byte) {}
