#include "formats/column_words.hpp"

namespace sortie::formats {

// Longitude is tried before X, since a name such as LONGITUDE_X has both.
Axis axis_named(const ColumnName& name) {
  const bool lat = name.has({"lat", "latit", "breite", "breedte", "breddegr", "leveys", "szerokosc",
                             "sirka", "enlem", "lintang", "широта", "緯度", "纬度", "위도"});
  const bool lon =
      name.has({"lon",      "lng",       "long",   "longit",  "laenge", "lange",  "lengte",
                "lengdegr", "laengdegr", "pituus", "dlugosc", "delka",  "boylam", "bujur",
                "долгота",  "довгота",   "経度",   "經度",    "经度",   "경도"});
  if (lat != lon) return lat ? Axis::kLatitude : Axis::kLongitude;
  if (name.has({"y", "ycoord", "coordy", "pointy", "northing"})) return Axis::kY;
  return name.has({"x", "xcoord", "coordx", "pointx", "easting"}) ? Axis::kX : Axis::kNone;
}

bool is_named_for_base(const ColumnName& name) {
  return name.has({"station",  "base",       "bases",   "post",     "depot",       "firehouse",
                   "quarters", "permanence", "caserne", "kazerne",  "standplaats", "wache",
                   "standort", "estacion",   "estacao", "stazione", "postazione",  "parque",
                   "quartel",  "станци",     "消防署"}) &&
         !name.has({"postal", "postcode", "zip"});
}

bool is_named_for_hospital(const ColumnName& name) {
  return name.has({"hosp", "hospit", "destin", "dest", "facilit", "hopita", "ospedal", "krankenh",
                   "klinik", "ziekenhuis", "sjukhus", "sykehus", "szpital", "nemocnic", "больниц",
                   "病院"});
}

bool is_named_for_unit(const ColumnName& name) {
  return name.has({"unit",    "vehic",   "apparatus", "ambulan", "callsign",      "resource",
                   "squad",   "engin",   "fahrzeug",  "rufname", "einsatzmittel", "rettungsmittel",
                   "unidad",  "recurso", "veicul",    "viatura", "mezzo",         "voertuig",
                   "eenheid", "vector",  "pojazd",    "бригад"}) &&
         !name.has({"community", "comunidad"});
}

bool is_named_for_zone(const ColumnName& name) {
  return name.has({"zone", "zona", "distri", "area", "sector", "secteur", "beat", "ward", "tract",
                   "bezirk", "barrio", "bairro", "quartier", "wijk"});
}

bool is_named_for_number(const ColumnName& name) {
  const std::string& joined = name.joined();
  return name.has({"id", "no", "nr", "num", "nbr", "nro", "number", "numer", "nummer", "cislo",
                   "key", "номер", "番号"}) ||
         joined.ends_with("id") || joined.ends_with("num") || joined.ends_with("nr");
}

bool is_named_for_kind(const ColumnName& name) {
  return name.has({"type", "typ", "tipo", "kind", "soort", "art", "тип"}) ||
         name.joined().ends_with("typ");
}

bool is_named_for_address(const ColumnName& name) {
  return name.has({"addr", "address", "adres", "direccion", "endereco", "indirizzo", "street",
                   "strasse", "zip", "plz", "postcode", "postal", "phone", "tel", "fax", "city",
                   "county", "state", "url"});
}

bool is_named_for_row(const ColumnName& name) {
  return name.joined().empty() || name.has({"index", "objectid", "fid", "gid", "oid", "globalid",
                                            "unnamed", "row", "rowid"});
}

}  // namespace sortie::formats
