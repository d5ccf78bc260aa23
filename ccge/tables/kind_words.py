"""A sector's kind, going by its name.

The words are model-labelled. They cover English, Spanish, Portuguese, French, German, Dutch, Indonesian, Russian and
Japanese, without accents. Each is the start of a word, and a full stop ends one. An underscore is a space.
"""

import re
from functools import cache

from ccge.tables.labels import words

# These make a service of whatever else the name holds: "Food and beverage stores".
_SERVING = """
    wholesal retail stores dealer stations rental renting leasing restaurant hotel catering veterinary_serv food_serv
    beverage_serv drinking accommodation support_activit support_serv mining_serv mining_support husbandry_serv
    agricultural_serv drilling exploration_and structures pipeline publishing publisher trade. insurance broadcasting
    programming data_process maintenance_serv automotive_repair repair_and_maint reparacion reparacao reparasi prasarana
    jasa_pertamb waste_manag gas_distrib gas_supply comercio alquiler aluguel restaurante servicios_relacionados
    servicios_agr commerce location. handel grosshandel einzelhandel groothandel detailhandel verhuur perdagangan
    торговл аренд 卸売 小売 商業 賃貸 サービス 給食 整備
"""
# Whatever they are for, these are products: "Mining machinery", "Transport equipment".
_MACHINES = """
    machinery machine_tool equipment apparatus appliance instrument maquinaria maquinas equipo equipamento tractor
    locomotiv rolling_stock spacecraft compressor implements furniture transportmiddel machines materiel maschinen mesin
    alat. perlengkapan senjata машин оборудован 機械 機器 装置
"""
_EXTRACTING = """
    mining quarr extraction ores. ore. crude_oil crude_petrol lignite mineria minas. extraccion extracao extrativ
    extractiv bergbau gewinnung winning delfstof pertambangan penggalian tambang bijih galian добыч горнодоб руды 鉱業
    鉱物 原油 採石 砕石
"""
_MAKING = """
    manufactur processing processed preserv prepar canned canning milling mills. refin fabricac elaborac manufatur
    transformac confec moliend matanza abate conserva fabrication herstellung verarbeit vervaardiging pengolahan olahan
    penggilingan pengawetan frozen обрабатыв 製造 加工 製品
"""
# Of these, the one that comes first in a name counts, and the longest of those that start together.
_SUBJECTS = {
    "resource": """
        coal. oil_and_gas natural_gas gravel sand. limestone bauxite mica. metallic_minerals garam_kasar carbon_mineral
        carvao petroleo_crudo kohle erdol steenkool aardolie batubara minyak_bumi gas_bumi уголь нефть_сырая газ_природ
        petroleo_gas petroleo_y_gas petroleo_e_gas hidrocarburo minerales_metal minerio_de 石炭
    """,
    "farm": """
        agri agro farm. farms farming crop food_crop animal_husb live_animal inland_water_fish groundnut rapeseed
        livestock cattle animal_prod poultry hogs pigs sheep wool. eggs forest logging silvicult fishing fisher fish.
        aquacult hunting horticult greenhouse plantation paddy rice. wheat maize corn. barley cereals grains oilseed
        oil_seed pulses vegetables fruit sugarcane sugar_cane sugar_crop roots raw_milk cultivo cria. ganader pecuari
        pesca caza. acuicult florest lavoura peche elevage sylvicult landwirt forst fischerei landbouw bosbouw visserij
        pertanian perkebunan peternakan ternak kehutanan perikanan padi. jagung сельск лесн рыб 農業 農林 畜産 林業 漁業
        水産業 養殖 酪農 耕種 穀類 野菜 果実 作物
    """,
    "material": """
        wood timber lumber sawmill plywood veneer millwork pulp paper cardboard coke. coal_prod coal_tar petroleum
        refineries refined_petrol asphalt chemical petrochem fertili pesticid agrochem agricultural_chem industrial_gas
        dyes synthetic_dye pigment man_made_fib plastics_material resin synthetic_rubber synthetic_fib
        plastics_in_primary basic_metal primary_metal metals. metallurg iron steel ferro ferrous non_ferrous nonferrous
        alumin copper zinc smelt foundr casting_of madera madeira aserr celulos papel refinac refino coque quimic
        petroquim siderurg hierro acero metalurg metales_comunes metales_no_ferr metalicas_basicas biocombust bois.
        papier cokefaction raffinage chimi holz kokerei mineralol chemi metallerzeug hout. cokes metalen_in_primaire
        kayu kertas kilang kimia pupuk besi. logam_dasar pestisida bahan_bangunan_dari_kayu damar_sintetis pengecoran
        derivados_del_petroleo древесин бумаг кокс нефтеп химическ металлург металлы 木材 製材 合板 パルプ 紙 化学 肥料
        合成樹脂 石油 石炭製品 鉄鋼 銑鉄 粗鋼 鋼材 鋳鍛造 非鉄金属
    """,
    "product": """
        food beverage drink tobacco meat dairy_prod bakery bread sugar confection flour grain_mill edible_oil oils.
        brewer beer wine spirits alcoholic animal_feed textile yarn fabric. fabrics carpet apparel clothing garment
        leather footwear printing pharmac medicine drugs soap cosmetic paint rubber plastic tire tyre glass cement
        ceramic concrete non_metal nonmetal minerals. mineral_prod fabricated metal_prod electronic electrical computers
        computer_and_electr computer_electr semiconductor batter cable motor vehicle auto. automo cars. ships ship_build
        shipbuild boat aircraft aerospace furniture toys jewel weapons watches bicycle hand_tools refractor wool_yarn
        dairy_farm_prod fish_paste fish_prod sporting_and_athl steel_ships alimentos alimentic alimentar bebida tabaco
        fumo. carne lacteo azucar textil texteis prendas vestuario cuero calzado calcado impresion imprenta impressao
        farmac caucho hule. borracha plastico vidrio minerales_no productos_metalicos produtos_de_metal vehiculo veiculo
        mueble moveis boisson habillement caoutchouc meubles nahrung getranke bekleidung gummi kraftwagen mobel voeding
        dranken kleding meubel makanan minuman rokok tekstil pakaian karet semen. kendaraan furnitur tepung roti. gula.
        coklat mie. kopra pemotongan minyak_hewani ikan_kering benang permadani rajutan kulit. alas_kaki cetakan cat.
        vernis sabun kosmetik obat. farmasi ban. plastik kaca. keramik logam. bahan_bangunan elektronik baterai
        perabotan perhiasan kapal. pesawat kereta_api bukan_logam пищев напитк табач текстил одежд кожа фармацевт резин
        компьютер автомобил мебел 食料 食品 飲料 酒類 飼料 たばこ 繊維 衣服 家具 印刷 医薬品 化学最終 プラスチック ゴム
        革 ガラス セメント 陶磁器 窯業 金属製品 電子 乗用車 自動車 船舶
    """,
    "service": """
        service electricity electric_power power_gen utilit gas. water sewer sewage waste construction building
        transport transit railway shipping storage warehous post courier communicat telecom information broadcast
        motion_pic software computer_prog computer_serv computer_sys financ bank real_estate dwelling housing
        professional legal account consult research advertis business administrat government public defen educat school
        health hospital social arts entertain recreation sport tourism repair distribution households tertiary
        not_traded non_trad nontrad servicio servico electricidad energia agua. construc transporte almacen armazen
        correo comunicac informac intermediac seguros inmobiliar imobiliar vivienda alojam administrac ensenanza
        gobierno governo educac salud saude reparac electricite eau. hebergement immobili enseignement sante dienst
        energie wasser bau. baugew verkehr gastgew versicherung grundstuck verwaltung erziehung gesundheit elektriciteit
        bouw vervoer onderwijs openbaar jasa. listrik pengadaan pengelolaan bangunan jalan. penerbitan pemerintahan
        konstruksi angkutan penyediaan informasi keuangan administrasi услуг электроэнерг водоснаб строител транспорт
        связь финанс образован здравоохран управлен 電力 電気_ガス ガス 水道 廃棄物 建設 建築 土木 公共事業 金融 保険
        不動産 運輸 輸送 水運 倉庫 郵便 通信 放送 情報 公務 教育 研究 医療 保健 福祉 介護 広告 宿泊 飲食店 団体 事務用品
        分類不明
    """,
}
_LEFT_OUT = re.compile(
    r" (except|excl|other than|excepto|exceto|sauf|hors|ohne|exclusief|met uitzondering|kecuali|selain|кроме).*"
    r"| \S*を除く.*| (and related|incl\w* support|support services to) .*"
)


def kind_named(name: str, group: str = "") -> str | None:
    """The kind that a name stands for, or None. The group settles what the name leaves open, as in "Computer"."""
    kind, of_group = _kind(name), _kind(group) if group else None
    if of_group == "service" or (of_group == "product" and kind != "material"):
        return of_group
    if kind in (None, "service") and re.match("trade?able|goods$", words(group)):
        return "product"
    return kind or of_group


def _kind(name: str) -> str | None:
    text = _LEFT_OUT.sub("", words(name[:300]))
    subject = _first_subject(text)
    if _pattern(_SERVING).search(text) and not re.match("manufacture of|fabrica", text):
        return "service"
    if _pattern(_MACHINES).search(text):
        return "service" if re.match("repair (?!and install|install)", text) else "product"
    making = _pattern(_MAKING).search(text)
    if _pattern(_EXTRACTING).search(text) and subject != "farm" and not text.startswith("manufactur"):
        return "resource"
    if making and subject != "material" and not (subject == "service" and re.search("serv|gas|electrici", text)):
        return "product"
    return subject or ("product" if re.fullmatch("industr(y|ie|ia|i)", text) else None)


def _first_subject(text: str) -> str | None:
    matches = [(found, kind) for kind, stems in _SUBJECTS.items() if (found := _pattern(stems).search(text))]
    return min(matches, key=lambda match: (match[0].start(), -match[0].end()))[1] if matches else None


@cache
def _pattern(stems: str) -> re.Pattern[str]:
    """Japanese has no spaces, so its words are found anywhere."""
    ordered = [stem.replace("_", " ").replace(".", r"\b") for stem in sorted(stems.split(), key=len, reverse=True)]
    spaced, japanese = ("|".join(stem for stem in ordered if (stem >= "\u3040") == side) for side in (False, True))
    return re.compile(rf"\b(?:{spaced})" + (f"|{japanese}" if japanese else ""))
