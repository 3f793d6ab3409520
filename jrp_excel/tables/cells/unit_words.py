"""The words for units. One that is missing here is refused or kept as it is, and never guessed."""

from typing import Any

from jrp_excel.model.fields import DAYS


def _table(meanings: dict[Any, str]) -> dict[str, Any]:
    return {word: meaning for meaning, words in meanings.items() for word in words.split()}


TIMES = _table(
    {
        1 / 24: "hour hours hr hrs h 小时 時間 stunde stunden heure heures hora horas ore uur saat",
        1.0: "day days d 天 日 tag tage tagen jour jours día días dia dias giorno giorni gg dag "
        "dagen dage dagar dager dzień dni den dní dny nap zile gün päivä päivää päivän "
        "день дня дней дн сут суток сутки днів hari ngày 일",
        7.0: "week weeks wk wks w 周 週 星期 woche wochen wo semaine semaines semana semanas sem "
        "settimana settimane weken vecka veckor uge uger uke uker tydzień tygodnie tygodni tyg "
        "týden týdny týdnů hét hafta viikko viikkoa неделя неделю недели недель нед "
        "тижні minggu tuần 주",
        14.0: "fortnight fortnights",
        DAYS["month"]: "month months mo mos mth mths mon 月 个月 monat monate monaten mois mes "
        "meses mês mese mesi maand maanden mnd månad månader måned måneder miesiąc miesiące "
        "miesięcy mies měsíc měsíce měsíců hónap luni ay месяц месяца месяцев мес bulan tháng 개월 "
        "kuukausi kuukautta kk 월",
        365 / 4: "quarter quarters qtr 季 季度 quartal trimestre",
        365.0: "year years yr yrs y annum 年 年度 jahr jahre jahren année années an ans año años "
        "ano anos anno anni jaar år rok lata lat yıl год года лет tahun năm 년 vuosi vuotta",
    }
)
PERIODS = _table(
    {
        1 / 24: "hourly",
        1.0: "daily täglich quotidien diario diaria giornaliero günlük",
        7.0: "weekly wöchentlich hebdomadaire hebdo semanal settimanale wekelijks haftalık",
        14.0: "fortnightly",
        DAYS["month"]: "monthly monatlich mensuel mensuelle mensual mensal mensile aylık",
        365 / 4: "quarterly",
        365.0: "yearly annual annually annualised annualized pa jährlich annuel annuelle anual "
        "annuale yıllık",
    }
)
# As in Jahresbedarf, where a period is the start of a longer word.
PERIOD_PREFIXES = _table(
    {
        1.0: "tages dags",
        7.0: "wochen week vecko uke viikko",
        DAYS["month"]: "monats maand månads måneds kuukausi",
        365.0: "jahres jaar års vuosi",
    }
)
SCALES = _table(
    {
        0.01: "cent cents pence ¢",
        1e3: "000 000s k thousand thousands 千 tsd",
        1e4: "万",
        1e6: "million millions mn mio 百万",
    }
)
# Currencies that share a sign keep their codes.
SIGN_OF = _table({"$": "USD CAD AUD NZD SGD HKD MXN", "¥": "CNY JPY", "kr": "SEK NOK DKK"})
CURRENCIES = {code.lower(): code for code in SIGN_OF} | _table(
    {
        "$": "$ dollar dollars",
        "USD": "美元",
        "€": "€ eur euro euros 欧元",
        "£": "£ gbp",
        "¥": "¥",
        "CNY": "rmb yuan 元 人民币",
        "JPY": "yen 円",
        "₹": "₹ inr rs",
        "kr": "kr",
        "zł": "zł pln",
        "Kč": "kč czk",
        "₽": "₽ rub руб",
        "₺": "₺ tl",
        "₩": "₩ krw 원",
        **{sign: sign for sign in ("chf", "brl", "zar", "huf", "₫", "฿", "₱")},
    }
)
# What holds several of a product's units.
PACKS = _table(
    {
        "cases": "case cases cs box boxes bx carton cartons ctn crate crates outer 箱 ケース kiste "
        "kisten karton kartons ktn krt caisse caisses colis caja cajas caixa caixas cx cassa casse "
        "cartone doos koli коробка кор ящик",
        "packs": "pack packs pk pkg package packages packet packets 包 packung pck gebinde vpe "
        "paquet paquete pacote confezione conf pak opak paket уп упак упаковка",
        "bags": "bag bags sack sacks 袋 beutel sac sacs saco bolsa sacco zak",
        "trays": "tray trays flat flats steige plateau bandeja",
        "pallets": "pallet pallets 托盘 palette",
    }
)
# Each is one piece.
ITEMS = _table(
    {
        "bottles": "bottle bottles btl 瓶 flasche flaschen bouteille botella",
        "cans": "can cans tin tins 罐 dose dosen",
        "jars": "jar jars",
        "tubs": "tub tubs pot pots cup cups becher",
        "bunches": "bunch bunches bund botte manojo 把",
        "punnets": "punnet punnets",
        "loaves": "loaf loaves",
        "portions": "portion portions 份",
    }
)
QUANTITIES = (PACKS | ITEMS) | _table(
    {
        "units": "unit units item items each ea 单位",
        "pieces": "piece pieces pc pcs pce ct 件 个 個 stück stk stck pièce pièces unité unités "
        "unidad unidades unidade ud uds un pieza piezas pz pezzo pezzi stuk stuks szt ks adet шт "
        "st kpl db buc kom",
        "dozens": "dozen dozens doz dz dutzend douzaine docena",
        "kg": "kg kgs kilo kilos kilogram kilograms kilogramm kilogramme 千克 公斤 кг",
        "g": "g gr gram grams gramm gramme grammes gramos 克 г гр",
        "tonnes": "t tonne tonnes tonnen 吨",
        "tons": "ton tons",
        "lb": "lb lbs",
        "oz": "oz ounce ounces",
        "斤": "斤",
        "litres": "l lt ltr litre litres liter liters litro litros litri 升 л",
        "cl": "cl",
        "ml": "ml 毫升 мл",
        "gallons": "gal gallon gallons",
    }
)
ROLES = _table(
    {
        "per": "per / 每 pro par por je за",
        "percent": "% percent percentage pct 百分比",
        "average": "average avg mean 平均 均",
        "unclear": "working business trading workday workdays weekday weekdays 工作日 biweekly bi "
        "bimonthly semi half minute minutes seconds ‰ bps",
        "filler": "in of a the x us order line delivery money currency qty quantity rate share "
        "fraction estimated est expected forecast net optional required calendar after by "
        "excl incl ex vat 次 量 間 ヶ か カ",
    }
)
