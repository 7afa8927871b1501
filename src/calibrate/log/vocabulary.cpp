#include "calibrate/log/vocabulary.hpp"

#include <algorithm>
#include <array>

#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

using CodeMeaning = std::pair<std::string_view, std::string_view>;

// NEMSIS 3 and 2.
constexpr auto kElements = std::to_array<CodeMeaning>({
    {"etimes01", "received time"},
    {"e0502", "received time"},
    {"etimes02", "call time"},
    {"e0503", "call time"},
    {"etimes03", "dispatched time"},
    {"e0504", "dispatched time"},
    {"etimes05", "en route time"},
    {"e0505", "en route time"},
    {"etimes06", "on scene time"},
    {"e0506", "on scene time"},
    {"etimes09", "left scene time"},
    {"e0509", "left scene time"},
    {"etimes11", "at hospital time"},
    {"e0510", "at hospital time"},
    {"etimes13", "clear time"},
    {"e0511", "clear time"},
    {"eresponse03", "incident number"},
    {"e0202", "incident number"},
    {"eresponse13", "vehicle"},
    {"e0211", "vehicle"},
    {"eresponse14", "call sign"},
    {"e0212", "call sign"},
    {"escene11", "scene location"},
    {"e0810", "scene location"},
    {"edisposition01", "hospital name"},
    {"e2001", "hospital name"},
    {"edisposition09", "hospital location"},
    {"edispatch01", "problem"},
    {"e0301", "problem"},
    {"edispatch05", "priority"},
    {"eresponse07", "unit type"},
    {"eresponse17", "vehicle location"},
});

// The radio statuses of German-speaking services, and the numbered times of Belgian ones.
constexpr auto kStatusCodes = std::to_array<CodeMeaning>({
    {"status3", "en route time"},
    {"status4", "on scene time"},
    {"status7", "left scene time"},
    {"status8", "at hospital time"},
    {"status1", "clear time"},
    {"status2", "returned time"},
    {"t0", "received time"},
    {"t1", "dispatched time"},
    {"t2", "en route time"},
    {"t3", "on scene time"},
    {"t4", "left scene time"},
    {"t5", "at hospital time"},
    {"t6", "clear time"},
});

// Such as "etimes07" or "epatient17", whose words would mislead.
bool is_other_element(std::string_view joined) {
  if (joined.size() < 7 || !is_digit(joined.back()) || !is_digit(joined[joined.size() - 2]))
    return false;
  return std::ranges::any_of(std::array{"etimes", "escene", "eresponse", "edisp", "esituation",
                                        "epatient", "erecord", "eoutcome"},
                             [&](std::string_view group) { return joined.starts_with(group); });
}

bool speaks_of_receipt(const ColumnName& name) {
  return name.has({"receiv", "recv", "rcvd", "pickup", "psap", "toc", "eingang", "reception",
                   "recepc", "recib", "receb", "ricez", "ricev", "ontvang", "mottag", "przyjec",
                   "прием", "覚知", "入電"});
}

NamedMilestone at_or_near_hospital(const ColumnName& name, bool leaves, bool arrives) {
  using enum Milestone;
  if (!leaves) return {name.has({"to", "route"}) && !arrives ? kLeftScene : kAtHospital};
  if (is_named_for_scene(name) || name.has({"to", "for", "vers", "al", "zum"})) return {kLeftScene};
  return {kClear, false};
}

}  // namespace

ColumnName meaning_of(std::string_view title) {
  ColumnName name(title);
  const std::string& joined = name.joined();
  for (const auto& [code, meaning] : kElements) {
    const bool is_version_3 = is_letter(code[1]);
    if (is_version_3 ? joined.find(code) == std::string::npos : joined != code) continue;
    // A position may be split in two, as "eScene.11 Latitude".
    const formats::Axis axis = formats::axis_named(name);
    if (axis == formats::Axis::kNone) return ColumnName(meaning);
    return ColumnName(std::string(meaning) + (axis == formats::Axis::kLatitude ? " lat" : " lon"));
  }
  for (const auto& [code, meaning] : kStatusCodes) {
    if (joined == code || (code.size() > 2 && joined.ends_with(code))) return ColumnName(meaning);
  }
  return is_other_element(joined) ? ColumnName("unused element") : name;
}

bool is_named_for_time(const ColumnName& name) {
  return name.has({"time",    "date",   "dttm",  "dt",   "ts",    "epoch", "received",
                   "created", "hora",   "fecha", "data", "heure", "zeit",  "datum",
                   "ora",     "orario", "tijd",  "tid",  "aika",  "czas",  "godzina",
                   "cas",     "время",  "дата",  "時刻", "日時"});
}

bool is_named_for_priority(const ColumnName& name) {
  return name.has({"priori", "prio", "pri", "severity", "acuity", "urgenc", "urgentie", "urgenza",
                   "triage", "dringlich", "gravi", "gravedad", "eventlevel", "срочность"});
}

bool is_named_for_category(const ColumnName& name) {
  return (formats::is_named_for_kind(name) ||
          name.has({"categ", "kategor", "class", "title", "nature", "natura", "problem", "group",
                    "grupo", "motif", "motivo", "stichwort", "einsatzart", "повод", "種別"})) &&
         !formats::is_named_for_unit(name) && !name.has({"location", "address", "dispos", "geom"});
}

bool is_named_for_call(const ColumnName& name) {
  return name.has({"call",     "incid",   "inci",       "inc",    "event",    "cad",
                   "case",     "run",     "job",        "cfs",    "response", "mission",
                   "interven", "einsatz", "ocorrencia", "chamad", "llamada",  "aviso",
                   "servicio", "appel",   "melding",    "inzet",  "zdarzen",  "вызов"}) &&
         !name.has({"callsign"});
}

bool is_named_for_scene(const ColumnName& name) {
  return name.has({"scene", "lieu", "einsatzort", "einsatzstelle", "lugar", "escena", "local",
                   "cena", "posto", "luogo", "plaatse", "site", "surplace", "現場"});
}

bool is_named_for_detail(const ColumnName& name) {
  return formats::is_named_for_kind(name) || formats::is_named_for_address(name) ||
         formats::is_named_for_zone(name) || name.has({"reason", "ground", "due", "num", "count"});
}

AsReceipt rank_as_receipt(const ColumnName& name) {
  using enum AsReceipt;
  if (name.has({"update", "modif", "load", "edit", "export", "asof", "birth", "dob", "onset",
                "unused", "geburt", "naissance", "nacim", "nascim", "schedul"})) {
    return kNever;
  }
  const std::optional<NamedMilestone> named = milestone_named(name);
  const bool is_later = named && named->milestone > Milestone::kDispatched &&
                        (named->is_plain || named->milestone != Milestone::kEnRoute);
  if (is_later || name.has({"cancel", "duration", "transfer"})) return kLater;
  if (speaks_of_receipt(name)) return kReceipt;
  if (named && named->is_plain) return kDispatch;
  if (name.has({"call", "creat", "creac", "open", "notruf", "anruf", "meld", "appel", "llamada",
                "chamad", "chiamat", "aviso", "oproep", "abertura", "zglosz", "вызов"})) {
    return kCall;
  }
  return name.has({"incident", "event", "alarm", "report", "stamp", "start", "beginn", "debut",
                   "inicio"})
             ? kIncident
             : kUnknown;
}

std::optional<NamedMilestone> milestone_named(const ColumnName& name) {
  using enum Milestone;
  const bool leaves = name.has({"depart", "left", "leav", "from", "abfahrt", "ab", "salida",
                                "saida", "partenza", "vertrek", "出発"});
  const bool arrives = name.has({"arriv", "arrvl", "ankunft", "eintreff", "eingetroffen", "llegada",
                                 "chegada", "aankomst", "到着"});
  const bool is_at_scene = is_named_for_scene(name) && !name.has({"localtime", "timelocal"});
  const auto plain = [](Milestone milestone) { return NamedMilestone{milestone}; };
  const auto perhaps = [](Milestone milestone) { return NamedMilestone{milestone, false}; };
  if (name.has({"cancel", "unused", "transfer", "ack", "acknowl"})) return std::nullopt;
  if (name.has({"clear", "avail", "inservice", "free", "frei", "einsatzbereit", "disponib", "dispo",
                "libre", "liber", "vrij", "beschikbaar", "operativ"}) &&
      !name.has({"disponier", "disposition"})) {
    return plain(kClear);
  }
  if (formats::is_named_for_hospital(name) || name.has({"ziel"})) {
    return at_or_near_hospital(name, leaves, arrives);
  }
  if (name.has({"clos", "complet", "finish", "end", "ende", "fin", "fim", "fine", "cierre",
                "termin", "return", "retour", "rientro", "back", "quarters"})) {
    return perhaps(kClear);
  }
  if (name.has({"transp", "traslado", "evacu"})) return plain(arrives ? kAtHospital : kLeftScene);
  if (leaves)
    return is_at_scene && !name.has({"to", "for"}) ? plain(kLeftScene)
                                                   : NamedMilestone{kEnRoute, !name.has({"left"})};
  if (name.has({"route", "mobile", "responding", "ausruck", "ausrueck", "ausgeruckt", "uitruk",
                "encamino"}))
    return plain(kEnRoute);
  if (name.has({"patient"})) return perhaps(kOnScene);
  if (arrives || (is_at_scene && !name.has({"local"}))) return plain(kOnScene);
  if (name.has({"dispatch", "assign", "notif", "alloc", "activa", "mobilis", "mobiliz", "alarmier",
                "alarmer", "disponier", "despach", "asigna", "engage", "affect", "invio", "toned",
                "paged"})) {
    return plain(kDispatched);
  }
  if (name.has({"respon"})) return perhaps(kEnRoute);
  return name.has({"alarm", "alert"}) ? std::optional(perhaps(kDispatched)) : std::nullopt;
}

bool is_named_for(DatePart part, const ColumnName& name) {
  switch (part) {
    case DatePart::kYear:
      return name.has({"year", "yr", "yyyy", "jahr", "annee", "an", "ano", "anio", "anno", "jaar",
                       "ar", "vuosi", "rok", "год", "年"});
    case DatePart::kMonth:
      return name.has({"month", "mo", "mon", "mm", "monat", "mois", "mes", "mese", "maand", "manad",
                       "kuukausi", "miesiac", "месяц", "月"});
    case DatePart::kDay:
      return name.has({"day", "dd", "tag", "jour", "dia", "giorno", "dag", "paiva", "dzien", "день",
                       "日"}) &&
             !name.has({"week", "woche", "semaine", "semana", "time", "hour"});
    case DatePart::kHour:
      return name.has({"hour", "hr", "hh", "stunde", "heure", "hora", "ora", "uur", "timme",
                       "tunti", "godzina", "час", "時"});
    case DatePart::kMinute:
      return name.has({"minut", "min", "minuut", "минута", "分"}) &&
             !name.has({"minutes", "minutos", "minuten", "respon", "duration"});
    case DatePart::kSecond:
      return name.joined() == "second" || name.joined() == "sekunde" || name.joined() == "segundo";
  }
  return false;
}

Service service_of(std::string_view value) {
  const ColumnName words(value);
  if (words.has({"ems",     "medic",     "mediz",   "medis",     "aid",      "als",     "bls",
                 "ambulan", "repondant", "sanitar", "rettungsd", "notfall",  "notarzt", "secoursa",
                 "sap",     "suap",      "salud",   "saude",     "soccorso", "медиц",   "救急"})) {
    return Service::kMedical;
  }
  const bool is_other = words.has({"fire", "alarm", "police", "polici", "poliz", "trafficstop",
                                   "hazmat", "smoke", "incendi", "feu", "feuer", "brand", "fuego",
                                   "fogo", "bomber", "pozar", "пожар", "火災"}) &&
                        !words.has({"firearm", "burn", "injur", "inhal", "verletz"});
  return is_other ? Service::kOther : Service::kUnknown;
}

}  // namespace sortie::calibrate
