export { chainForNew, listPlaceOf, setListPlace } from "../text/model/lists.js";
