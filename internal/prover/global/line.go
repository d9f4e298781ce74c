package global

// orderOnALine uses that a monotone map of one state keeps or reverses the order
// of any two points. So the state is monotone at every period, or at every second
// one, and a bounded orbit converges there.
func (o *orbits) orderOnALine() argument {
	if o.Dim() != 1 || o.limitPeriod() != 0 || o.absent != 0 || len(o.within) > 0 {
		return argument{}
	}
	whole, direction := o.compact(o.all), rising
	c := o.newComparer()
	for _, updates := range o.Steps {
		whole = chain(whole.restated, func() argument {
			return o.continuousOn(o.region(), updates[0], o.next(0))
		}, func() argument {
			trend, a := c.of(updates[0], 0)
			if trend != rising && trend != falling {
				return inapplicable
			}
			direction *= trend
			return a
		})
	}
	if !whole.holds() {
		return whole
	}
	steps := pick(direction.side(), 2, 1) * o.Period()
	o.tendToFixedPoints(steps)
	o.eachHasALimit = true
	return whole.then(step("Each step is monotone, so the map over %d steps rises. Along each orbit its iterates "+
		"are then "+
		"monotone and bounded, and tend to one of its fixed points.", steps))
}
