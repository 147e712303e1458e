package scenario

import (
	"regexp"
	"slices"
	"strings"
)

// anyWord matches one whole word of a list that is separated by spaces. Each may be a regular expression.
func anyWord(list string) *regexp.Regexp {
	return regexp.MustCompile(`^(?:per|por|pro)?(?:` + strings.Join(strings.Fields(list), "|") + `)$`)
}

// The lists have English, Spanish, Portuguese, French and German. "Mill" is not a million here.
var (
	scaleWords = anyWord(`k m mm mn bn kt mt kg kilo\pL* mega\pL* giga\pL* tens hundreds? thous\pL* thou ths thsd
		mil mio mln mill?i[oóõ]\pL* mill[oó]n\pL* milh\pL* billi?[oó]n\pL* lakhs? crores?
		miles millar\pL* cientos? centenas? milles? milliers? milliard\pL* tsd tausend\pL* hundert`)
	periodWords = anyWord(`h hrs? hours? hourly horas? horari[oa]s? heures? horaires? std stunden? stündlich tph
		sec seconds? segundos? minutes? minutos? shifts? turnos?
		d days? daily (?:work|week)days? d[ií]as? di[aá]ri[oa]s? jours? journali\pL* tage? t(?:ä|ae)glich tpd
		wks? weeks? (?:bi)?weekly fortnight\pL* semana\pL* quincena\pL* semaines? hebdo\pL* wochen? w(?:ö|oe)chentlich tpw
		mo mon mths? mnth (?:bi)?month\pL* m[eê]s meses mensu\pL* mensa\pL* mois monat\pL* pm tpm
		qtrs? quarter\pL* quartal\pL* (?:bi|tri|cuatri|se)mest\pL* half halbjahr\pL* (?:semi|bi)(?:ann?ual|enn?i?al)\pL* semi
		seasons? seasonal temporadas? saison\pL* decades? d[eé]cadas? lifetime cumulative acumulad[oa]s?`)
	// A capacity in January is still a capacity, but January's tonnes are not a year's.
	partOfYearWords = anyWord(`jan feb mar apr may jun jul aug sept? oct nov dec ene abr ago dic ytd
		january february march april june july august september october november december
		enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre
		summer winter spring autumn verano invierno primavera oto[ñn]o`)

	// These match a whole name: 1000, '000, 1e3 and 10^3; "5 years" and "per min"; and a quarter such as q1.
	scaleNumber  = regexp.MustCompile(`(?:^|\D)(?:10{2,}|0{3,}|10?e\d|10\^\d|10[³⁶])(?:\D|$)`)
	periodPhrase = regexp.MustCompile(`(?:^|\D)(?:[2-9]|[1-9]\d)[ _-]?(?:y|yrs?|years?|a[ñn]os|ans|jahre)(?:\PL|$)|p[eo]r[ _-](?:min|s)(?:\PL|$)`)
	quarter      = regexp.MustCompile(`(?:^|\PL)q[1-4](?:\D|$)`)

	letters   = regexp.MustCompile(`\pL+`)
	camelHump = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
)

// impliedUnit is the unit of existing plants where the scenario leaves no doubt of it, or else "".
// A wrong guess would make the plants far too small with no sign of it, so nothing is assumed.
func (l Layer) impliedUnit() string {
	name := strings.ToLower(l.Field)
	words := letters.FindAllString(name, -1)
	says := func(units ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(units, word) })
	}
	parts := slices.Concat(words, letters.FindAllString(strings.ToLower(camelHump.ReplaceAllString(l.Field, "$1 $2")), -1))
	has := func(list *regexp.Regexp) bool { return slices.ContainsFunc(parts, list.MatchString) }
	switch {
	case l.TonnesPerMW != 0:
		return UnitMegawatts
	case has(scaleWords) || has(periodWords) || scaleNumber.MatchString(name) || periodPhrase.MatchString(name):
		return ""
	case says("mw", "mwe"):
		return UnitMegawatts
	case says("t", "tonnes", "toneladas", "tpy") && !has(partOfYearWords) && !quarter.MatchString(name):
		return UnitTonnesPerYear
	}
	return ""
}
