package output

import "io"

// Selection is some points of a front, under the numbers that they have there.
type Selection struct {
	Front
	Numbers []int
}

// Only returns the points of s with the given indices.
func (s Selection) Only(indices ...int) Selection {
	only := Selection{Front: Front{Objectives: s.Objectives}}
	for _, i := range indices {
		only.Points, only.Numbers = append(only.Points, s.Points[i]), append(only.Numbers, s.Numbers[i])
	}
	return only
}

// WriteCSV writes a front file.
func (s Selection) WriteCSV(w io.Writer) error { return s.sheet(s.Names()).writeCSV(w) }

// WriteTable writes all points for a terminal.
func (s Selection) WriteTable(w io.Writer) error {
	var titles []string
	for _, o := range s.Objectives {
		titles = append(titles, o.Title())
	}
	_, err := io.WriteString(w, s.sheet(titles).String())
	return err
}

func (s Selection) sheet(headings []string) sheet {
	table := sheet{textCells(pointColumn)}
	for _, number := range s.Numbers {
		table = append(table, []cell{countCell(number)})
	}
	for k, heading := range headings {
		table[0] = append(table[0], textCell(heading))
		show := s.columnFormat(k)
		for i, point := range s.Points {
			table[i+1] = append(table[i+1], numberCell(point[k], show))
		}
	}
	return table
}
