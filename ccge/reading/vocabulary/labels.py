"""The names of value added, final demand, supply and totals, by language. Each pattern must match a whole label.

Labels are spelled as `roles.plain` leaves them: lower case, without accents or punctuation, and with no space between
Chinese, Japanese or Korean characters. Codes are those of the ESA, the OECD, WIOD and BEA.
"""


def _any(*patterns: str) -> str:
    return "|".join(patterns)


_OF_WHICH = r"(of which|darunter|davon|dont|de los cuales|del cual|dos quais) .*|うち.*|其中.*"
_ADJUSTMENTS = _any(
    r"cif fob (adjustments?|correction).*|.*(correction|ajuste|ajustement|korrektur) (caf|cif) (fab|fob).*",
    r"adj p[67]|exp adj|dp7a",
)
_TOURISM = _any(
    r"(direct )?purchases (abroad|on the domestic territory|in the domestic market|by non residents).*",
    r"direct purchases .*|non residents? .*expenditure.*|correction territoriale|compras (directas|de no resid).*",
    r"compras (de residentes|en el territorio).*|op n?res|p3[34]|purn?r",
)
_PEOPLE = _any(
    r"(total )?employment(?! (serv|activ|agenc|placement)).*|emp[nte]?|fte.*|hours worked.*",
    r"(number of |persons )?(employees|employed)(?! comp| social).*|erwerbstatige.*|arbeitnehmer( innen| im inland)?",
    r"emploi (total|interieur).*|effectifs.*|puestos de trabajo.*|.*\bpuestos de trabajo|personal ocupado.*",
    r"horas trabajadas.*|.*\bocupacoes|pessoal ocupado|従業者.*|就業者.*|취업자.*|피용자수|就业人.*",
)
_MEMO_ROWS = r"gdp|gross domestic product.*|producto interno bruto.*|p11|p12|p13|gross fixed capital formation|p51g"

IMPORTED_INPUTS = _any(
    r"(total )?(use of )?imported (products|inputs|goods|intermediate).*",
    r"(non ?comparable|complementary|non compet(ing|itive)) imports",
    r"imp|dp6a|verwendung (der |von )?(import|eingefuhrt).*|importierte .*",
    r"(consumos?|insumos?) (intermedios? )?importados?.*|.*produits importes.*",
    r"수입중간투입.*|수입투입.*|进口中间投入.*",
)
IMPORTS = _any(
    r"(less |minus |total )?(international |interprovincial |competing |(intra|extra) eu )?imports?"
    r"( (of goods|of services|goods|services|cif|fob|c i f|from|intra|extra|eu|non eu|cross border|total|less)\b.*)?",
    r"less (custom duties|commodity taxes on imported goods)|p ?7[12]?( \w+)*|impo|f050(00)?|mcif",
    r"(importe|einfuhr(en)?|(total (des |de )?)?(importations?|importaciones|importacao|importacoes))( .*)?",
    r"(控除)?(輸入.*|移輸入.*|移入|関税)|(공제)?수입(계|액)?|进口.*|.*省外流入",
)
WAGES = _any(
    r"(gross )?wages( and salaries)?|salaries( and wages)?|d ?1[12]|employers .*contributions",
    r"(sueldos y )?salarios( brutos)?|(contribuciones|cotizaciones) sociales.*|contribuicoes sociais.*",
    r"salaires et traitements.*|cotisations sociales.*|bruttolohne.*|sozialbeitrage.*",
    r"賃金俸給|社会保険料.*|その他の給与及び手当|임금및급여",
)
PARTS_OF_SURPLUS = _any(
    r"(net operating surplus|operating surplus.* net|(gross )?mixed income).*|consumption of fixed capital",
    r"b2a3n|b2n b3n|b[23]n|b3g|p51c|k1|cfc|nops|rendimento misto.*|(renta|ingreso) mixt[ao].*|revenu mixte.*",
    r"excedente (neto|de explotacion neto).*|consumo de capital fi[jx]o|consommation de capital fixe",
)
PRODUCT_TAXES = _any(
    r"(net |plus )?taxes (less subsidies |net of subsidies )?on (\w+ )*products.*|(less )?subsidies on products",
    r"(import duties|customs duties|tax on products|vat|value added tax(es)?)( .*)?",
    r"d ?21( ?(x|m|m d|d) ?31)?|d ?31|txs \w+ fnl|txsp|mdty|gutersteuern.*|gutersubventionen",
    r"(total (des )?)?(impots|subventions)( \w+)* sur (les )?(produits|importations).*|tva|droits de douane",
    r"(total (de )?)?(impuestos|subvenciones|subsidios)( \w+)* (sobre|a) (los )?(productos|bienes y servicios).*",
    r"derechos de importacion|iva( .*)?|impostos?( \w+)* (sobre (os )?produtos|de importacao).*|순?생산물세.*",
)
OTHER_COSTS = r"international transport margins|intttm|잔폐물발생"
"""Costs that are neither a sector's product nor value added."""

ROW_LABELS = {
    "ignore": _any(_OF_WHICH, _PEOPLE, _ADJUSTMENTS, _TOURISM, _MEMO_ROWS),
    "labor": _any(
        r"labor( (income|compensation|costs?|input))?|(total )?compensation( (of|to) employees.*)?",
        r"employees? compensation|consumption expenditures? outside households.*|d ?1|v001(00)?|labr|coe",
        r"arbeitnehmerentgelt.*|remunerations?( des salaries)?|remuneracion(es)?( (de|a) (los )?asalariados)?",
        r"remuneracoes( dos (empregados|assalariados))?|雇用者所得|雇用者報酬|家計外消費支出.*|宿泊日当|交際費",
        r"福利厚生費|피용자보수|劳动者报酬",
        WAGES,
    ),
    "capital": _any(
        r"capital( (income|compensation|costs?|input|services))?|(gross )?operating surplus.*|profits?",
        r"depreciation.*|(less )?(other )?(net |current )?(indirect )?(taxes|subsidies)\b.*|.*\bcapital depreciation",
        r"b2a3g|b2g( b3g)?|d ?29( ?(x|m|m d|d) ?39)?|d ?39|v00[23](00)?|gops|otxs",
        r"(brutto|netto)?betriebsuberschuss.*|abschreibungen.*|sonstige (produktionsabgaben|subventionen).*",
        r"excedent (brut|net) d ?exploitation.*|ebe|(autres )?(impots|subventions) (\w+ )*(production|dexploitation).*",
        r"excedente (bruto )?(de explotacion|de operacion|operacional|bruto de exploracao).*",
        r"(otr[oa]s )?(impuestos|subvenciones|subsidios)\b.*|(outros )?(impostos|subsidios)\b.*",
        r"営業余剰.*|資本減耗引当.*|固定資本減耗|間接税.*|(控除)?経常補助金",
        r"영업잉여|고정자본소모|(기타)?순?생산세.*|보조금.*|生产税净额|固定资产折旧|营业盈余",
        PARTS_OF_SURPLUS,
        PRODUCT_TAXES,
        OTHER_COSTS,
    ),
    "imports": _any(IMPORTS, IMPORTED_INPUTS),
}

_FINAL = r"(final )?consumption( expenditures?)?"
_FRENCH_FINAL = r"(depenses? de )?consommation( finale| individuelle| collective)* (des )?"
_IBERIAN_FINAL = (
    r"((gastos?|despesas?) (en|de) )?consumo( final| individual| colectivo)* (de |del |d[aoe]s? )?(l[oa]s )?"
)
COLUMN_LABELS = {
    "ignore": _OF_WHICH,
    "household": _any(
        r"households?( final)?( consumption)?( expenditures?)?|(personal|private)( final)? consumption.*",
        rf"{_FINAL} (by |of )?(households|non ?profit|npish|private|outside households).*|npishs?( .*)?",
        r"households? final consumption .*|(rural|urban) household.*|non ?profit institutions serving households.*",
        r"p31? s1[45]|hfce|hhfce|pce|f010(00)?|cons (h|np)|konsum(ausgaben)? (der )?privater? .*",
        r"private[rn]? (konsum.*|haushalte.*|organisationen.*)",
        rf"({_FRENCH_FINAL})?(menages|isblsm)",
        rf"({_IBERIAN_FINAL})?(hogares|familias|i(ps|s|p)fl\w*|institu\w+ (privadas )?s[ie][nm] fin.*)|consumo privado",
        r"(民間|家計|家計外|対家計民間非営利団体)(最終)?消費支出.*|(민간|가계)(최종)?소비(지출)?|(农村|城镇)?居民(消费(支出)?)?",
    ),
    "government": _any(
        r"(general |central |local )?government( final)?( consumption)?( expenditures?| spending)?|public consumption",
        rf"{_FINAL} (by |of )?(general |central |local )?government.*|governments? final consumption .*",
        r"(federal|state and local) .*consumption expenditures|p3[12]? s13|ggfc|f(06|07|10)c(00)?|cons g",
        r"konsum(ausgaben)? des staates|staatskonsum|staatsverbrauch",
        rf"({_FRENCH_FINAL})?(apu|administrations publiques)( .*)?",
        rf"{_IBERIAN_FINAL}(gobierno|governo|administra\w+ publicas?|aa ?pp).*|consumo publico",
        r"(一般|中央|地方)?政府.*消費支出.*|정부(최종)?소비(지출)?|政府消费(支出)?",
    ),
    "investment": _any(
        r"investments?|(.* )?(gross|fixed) (domestic )?(fixed )?capital formation.*|capital formation.*",
        r".*\b(fixed|gross) investment.*|p ?5|p ?51[gb]?|gfcf|f02[senr](00)?|f(06|07|10)[sen](00)?",
        r"(brutto)?(anlage)?investitionen.*|ausrustungen.*|bauten|sonstige anlagen",
        r"formation brute de capital.*|fbcf?( .*)?|formac(ion|ao) bruta de capital.*",
        r".*固定資本形成.*|.*고정자본형성|固定资本形成(总额)?",
    ),
    "exports": _any(
        r"(total )?(international |interprovincial |re |(intra|extra) eu )?exports?"
        r"( (of goods|of services|goods|services|fob|f o b|to|intra|extra|eu|non eu|cross border|total)\b.*)?",
        r"p ?6[12]?( \w+)*|expo?|f040(00)?",
        r"(exporte|ausfuhr(en)?|(total (des |de )?)?(exportations?|exportaciones|exportacao|exportacoes))( .*)?",
        r"輸出.*|移輸出.*|移出|수출|出口.*|.*省外流出",
    ),
    "imports": _any(IMPORTS, _ADJUSTMENTS, "madj"),
    "other": _any(
        r"others?( final (demand|uses?))?|(changes?|increase) in .*(inventories|stocks|valuables).*",
        r"(inventory|stock) changes?|inventories|(acquisitions? less disposals? of )?valuables|balancing sector",
        r"statistical discrepanc(y|ies)|direct purchases .*|p ?5[23m]|p52 p53|invnt|inven|dpabr|cons (abr|nonres)",
        r"f030(00)?|err|vorratsverander.*|nettozugang an wertsachen|variations? des? stocks?.*|.*objets de valeur",
        r"variac(ion|iones|ao) de (existencias|estoques?|inventarios).*|.*objetos (valiosos|de valor)",
        r"discrepancia estadistica|.*在庫純増|在庫変動|調整項|재고증감|귀중품순취득|存货(变动|增加)|其他",
    ),
    "other supply": "잔폐물발생",
    "margins": _any(
        r"(less |total )?((distributors|trade|trading|transport|transportation|wholesale|retail|and) )+margins?.*",
        r"transport(ation)? costs|p118|ottm|handelsspannen?.*|marges? (commerciales?|de commerce|de transport).*",
        r"marge(m|n|ns|nes) (de |comerciales).*|(控除)?(商業マージン|貨物運賃|卸売|小売)|도소매마진|화물운임",
    ),
    "taxes": _any(PRODUCT_TAXES, r"ipi|icms|outros impostos.*|total de impostos.*|(net )?taxes( less subsidies)?"),
}

PARTS_OF_TRADE = _any(
    r".*\b(intra|extra|euro area|eu|ue|union europea|terceros paises|rest of the world)\b.*|p[67] \w+|p[67][12]",
    r"(\w+ (of |de )?)?(goods|services|biens|bienes|servicios|bens|servicos)",
)
DEDUCTIBLE_TAXES = r"(vat|value added tax(es)?|tva|iva|icms|ipi|d211)( .*)?"

OUTPUT = _any(
    r"(total )?(gross |domestic |industry |commodity |australian )*(output|production)"
    r"( (at|by|of products|basic|gross)\b.*)?|total inputs?|p ?1|go|produktionswert.*|produktion( zu .*)?",
    r"production (totale|des? \w+|au prix de base)|produc(cion|ao)( total| bruta| nacional)?( (a )?prec\w+ basic\w+)?",
    r"valor (bruto )?d[ae] (la )?produc(cion|ao).*|.{0,2}内生産額|生産額|총산출액?|총투입[계액]?|总产出|总投入",
)
VALUE_ADDED = _any(
    r"(total )?(gross )?value added( (at|gross|basic|producer)\b.*)?|gva( .*)?|b ?1[gb]|valu|va|tva|vabas",
    r"bruttowertschopfung.*|valeur ajoutee( brute.*)?|valor (agregado|anadido|adicionado|acrescentado)( bruto.*)?",
    r"total of gross value added sectors|粗付加価値(部門)?計?|부가가치계?|增加值(合计)?",
)
TOTALS = _any(
    r"(.* )?(sub ?|grand )?(totals?|totale?s?|totaux)( .*)?|sum|summe|(.* )?(insgesamt|zusammen)|gesamte[sr]? .*",
    r"(intermediate|final) (consumption|demand|uses?|inputs?)( expenditure| at .*| \w+ to \w+)?|(supply|use) at .*",
    r"p2( adj|pp)?|p3|tu|tfu|tfinu|ts [bp]p|sup[bp]p|tot ca|ttl int fnl|ii fob|t0\d\d|ti[iu]",
    r"vorleistungen .*|letzte verwendung.*|konsumausgaben|emplois finals|consommations? (intermediaires?|finale)",
    r"demanda (final|intermedia(ria)?)|consumos? (intermedi\w+|final)|gasto en consumo final|oferta .*",
    r"計|.*(合計|小計|部門計|需要計|輸入計|輸出計|生産額)|国内純生産.*|.*(合计|小计)|资本形成总额|最终消费(支出)?",
    r"계|소계|합계|총계|.*(수요|투입|공급)[계액]|총수요|총공급|자가공정산출액",
    OUTPUT,
    VALUE_ADDED,
)

CODES_OF = {
    "Compensation of employees": "D1 LABR V001 V00100",
    "Wages and salaries": "D11",
    "Taxes less subsidies on products": "D21X31 D21_M_D31 TXS_INT_FNL TXSP",
    "Taxes less subsidies on imported products": "TXS_IMP_FNL",
    "Other taxes less subsidies on production": "D29X39 D29_M_D39 OTXS",
    "Consumption of fixed capital": "P51C K1 CFC",
    "Operating surplus and mixed income, gross": "B2A3G B2G_B3G GOPS",
    "Operating surplus and mixed income, net": "B2A3N B2N_B3N NOPS",
    "Mixed income": "B3G",
    "Value added": "B1G VALU",
    "Output": "P1 GO",
    "Imported products": "IMP DP6A",
    "Imports": "P7 IMPO",
    "Exports": "P6 EXPO",
    "Exports to the EU": "P6_B0",
    "Exports outside the EU": "P6_D0",
    "Household consumption": "P3_S14 HFCE",
    "Consumption of non-profit institutions": "P3_S15 NPISH",
    "Government consumption": "P3_S13 GGFC",
    "Gross fixed capital formation": "P51G P51 GFCF",
    "Changes in inventories": "P52 INVNT",
    "Valuables": "P53",
    "Changes in inventories and valuables": "P5M",
    "Purchases abroad by residents": "DPABR OP_RES",
    "Purchases by non-residents": "CONS_NONRES OP_NRES",
}
"""What to call a line that has only its code."""
