/** The two changes of layout that the script has to know of. */

/** There is room for the details beside the page. Otherwise they open over it. */
export const wide = matchMedia('(min-width: 1100px)');

/** A phone, on which a row of the list has two lines. The style sheets have the same query. */
export const narrow = matchMedia('(max-width: 760px)');
